package dev.tandem.desk.state;

import dev.tandem.api.Name;
import dev.tandem.api.TypeView;
import dev.tandem.v1.Desk;
import dev.tandem.v1.TaskType;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A desk's types, by name and never by position. A type that an update leaves out keeps its record
 * and is served until its tasks are gone.
 */
public final class Types {
  static final Name UNTYPED = Name.of("(no type)");

  private final DeskState desk;
  private final Map<Name, TypeState> all = new LinkedHashMap<>();
  private final Map<List<Name>, Succession> successions = new HashMap<>();
  private Set<TypeState> declared = Set.of();
  private List<TypeState> active = List.of();
  private List<TypeView> views = List.of();

  /** The types whose agents may have changed since the last review. */
  private final Set<TypeState> unreviewed = new LinkedHashSet<>();

  Types(DeskState desk) {
    this.desk = desk;
  }

  public @Nullable TypeState find(Name name) {
    return all.get(name);
  }

  /** The name as it was first written. */
  public Name spelling(Name name) {
    TypeState known = all.get(name);
    return known == null ? name : known.name();
  }

  public boolean isDeclared(Name name) {
    TypeState type = all.get(name);
    return type != null && declared.contains(type);
  }

  /** An undeclared type is shown only while it has open tasks, so each move of one may matter. */
  void taskMoved(TypeState type) {
    if (all.size() > declared.size() && !declared.contains(type)) {
      refresh();
    }
  }

  /** The type with this name, which starts from nothing if it is new. */
  public TypeState obtain(TaskType settings) {
    return all.computeIfAbsent(
        Name.of(settings.getName()), unused -> new TypeState(desk, settings));
  }

  public Collection<TypeState> all() {
    return Collections.unmodifiableCollection(all.values());
  }

  /** Every bot that any type has met, once for each. */
  public Stream<Name> botNames() {
    return all.values().stream().flatMap(type -> type.allBots().stream().map(BotState::name));
  }

  /** The most bots that any one type has met. */
  public int botsEverKnown() {
    return all.values().stream().mapToInt(type -> type.allBots().size()).max().orElse(0);
  }

  /** Whether any bot has a record of following another. */
  public boolean haveFollowers() {
    return !successions.isEmpty();
  }

  Succession succession(Name failed, Name next) {
    return successions.computeIfAbsent(List.of(failed, next), unused -> new Succession(failed));
  }

  /** The declared types in their order, then any others that still have open tasks. */
  public List<TypeState> active() {
    return active;
  }

  /** Notes which types have lost their last agent, or gained their first, as of this time. */
  public void reviewStaffing(long at) {
    if (unreviewed.isEmpty()) {
      return;
    }
    for (TypeState type : unreviewed) {
      if (type.gaps.note(desk.roster.onDuty(type) > 0, at)) {
        type.changed();
      }
    }
    unreviewed.clear();
  }

  /** Makes the next review look at every type. */
  void recheck() {
    unreviewed.addAll(all.values());
  }

  void recheck(TypeState type) {
    unreviewed.add(type);
  }

  List<TypeView> views() {
    return views;
  }

  void configure(Desk settings) {
    declared = new LinkedHashSet<>();
    for (TaskType wanted : settings.getTypesList()) {
      TypeState type = obtain(wanted);
      type.configure(wanted);
      declared.add(type);
    }
    for (TypeState type : all.values()) {
      type.offer(settings.getBotsList(), settings.getMaxBotAttempts() > 1);
      // No goal may hold that the settings do not show.
      if (type.hasOwnGoal() && !declared.contains(type)) {
        type.configure(type.settings().toBuilder().clearTargetWait().clearServiceLevel().build());
      }
    }
    recheck();
    refresh();
  }

  public void refresh() {
    List<TypeState> shown = new ArrayList<>(declared);
    if (all.size() > declared.size()) {
      all.values().stream()
          .filter(type -> !declared.contains(type) && type.hasOpenTasks())
          .sorted(Comparator.comparing(TypeState::name))
          .forEach(shown::add);
    }
    active = List.copyOf(shown);
    views = List.copyOf(active);
  }
}
