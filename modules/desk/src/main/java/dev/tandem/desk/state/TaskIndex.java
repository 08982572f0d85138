package dev.tandem.desk.state;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Tasks by the name of a seat or a person, most of whom have one or none. */
public final class TaskIndex {

  private final Map<String, List<Task>> lists = new HashMap<>();

  TaskIndex() {}

  /** A live view, in no order that a rule may rely on. */
  public List<Task> of(String name) {
    return lists.getOrDefault(name, List.of());
  }

  public boolean isEmpty() {
    return lists.isEmpty();
  }

  /** Adds a task for a change of 1, or removes it for -1. Says if it was the first, or the last. */
  boolean change(String name, Task task, int change) {
    List<Task> list = lists.computeIfAbsent(name, unused -> new ArrayList<>(1));
    if (change > 0) {
      list.add(task);
      return list.size() == 1;
    }
    list.remove(task);
    return list.isEmpty() && lists.remove(name) != null;
  }
}
