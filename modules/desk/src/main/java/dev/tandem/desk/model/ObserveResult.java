package dev.tandem.desk.model;

import java.util.List;
import java.util.Map;

/**
 * A desk's answers to one Observe.
 *
 * @param results one for each event
 * @param nextAttempts by task, in the order of their outcomes
 */
public record ObserveResult(List<Event.Result> results, Map<String, Routing> nextAttempts) {}
