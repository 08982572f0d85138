package dev.tandem.desk.model;

import dev.tandem.v1.GoalState;
import dev.tandem.v1.Trouble;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * All that a list of desks, or an alert, needs of one. It holds for the moment at which it was
 * made: a queue can become stuck with no call at all.
 *
 * @param open false while its calendar has it closed
 * @param troubles gravest first
 * @param hardestGoal the one that has lately done worst, if it has any
 * @param day what it has done in the last 24 hours
 */
public record DeskSummary(
    String name,
    boolean ephemeral,
    boolean open,
    List<Trouble> troubles,
    @Nullable GoalState hardestGoal,
    long waiting,
    long peopleOnDuty,
    Activity day) {}
