package dev.tandem.desk.rules;

import dev.tandem.api.Name;
import dev.tandem.contract.DeskSettings;
import dev.tandem.contract.Refusal;
import dev.tandem.contract.Setting;
import dev.tandem.desk.model.Agent;
import dev.tandem.desk.model.Capacity;
import dev.tandem.desk.model.Event;
import dev.tandem.desk.model.NewTask;
import dev.tandem.desk.state.DeskState;
import dev.tandem.desk.state.Footprint;
import dev.tandem.desk.state.Nanos;
import dev.tandem.desk.state.Task;
import dev.tandem.v1.Bot;
import dev.tandem.v1.TaskType;
import java.time.Duration;
import java.time.Instant;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Refuses what a desk cannot take, before any part of the call has changed anything. */
public final class Admission {
  private static final int EVER_KNOWN = 4;
  private static final int MANY_SKILLS = 5_000;
  private static final long MOST_SKEW = Duration.ofDays(1).toNanos();

  private final DeskState desk;
  private final Timeouts timeouts;
  private final Capacity capacity;
  private long maxFootprint = Long.MAX_VALUE;
  private Function<String, Refusal> tooLarge = Refusal::heapFull;

  public Admission(DeskState desk, Timeouts timeouts, Capacity capacity) {
    this.desk = desk;
    this.timeouts = timeouts;
    this.capacity = capacity;
  }

  public void limitFootprint(long bytes, Function<String, Refusal> refusal) {
    maxFootprint = bytes;
    tooLarge = refusal;
  }

  public void check(@Nullable NewTask task, @Nullable Agent agent, long now) {
    if (task != null && !task.usualBot().orElse("").isEmpty()) {
      checkBot("task.usual_bot", Name.of(task.usualBot().get()));
    }
    // Looking a task up is slow, and only matters when a new one could be refused.
    if (task != null
        && (!desk.types.isDeclared(task.type())
            || desk.tasks.open() >= capacity.openTasks()
            || !fits(room(task)))) {
      new Growth(now).arrive("task.type", task);
    }
    if (agent != null) {
      checkSeat("agent", agent);
    }
  }

  public void check(List<Event> events, long now) {
    Growth growth = new Growth(now);
    for (int i = 0; i < events.size(); i++) {
      Event event = events.get(i);
      if (event instanceof Event.TaskQueued queued) {
        growth.arrive("events[" + i + "].task_queued.task.type", queued.task());
      } else if (event instanceof Event.TaskUpdated update) {
        growth.update("events[" + i + "].task_updated", update);
      } else if (event instanceof Event.BotOutcome outcome && outcome.bot() != null) {
        checkBot("events[" + i + "].bot_outcome.bot", outcome.bot());
      } else if (event instanceof Event.AgentLeft left) {
        checkSeat("agent_left.agent_id", left.agentId());
      } else if (event instanceof Event.AgentAvailable available) {
        checkSeat("events[" + i + "].agent_available.agent", available.agent());
      } else if (event instanceof Event.TaskReopened reopened) {
        growth.reopen(desk.tasks.find(reopened.taskId()));
      }
    }
  }

  /** What one call has added so far. */
  private final class Growth {

    private final long now;
    private final Set<Name> newTypes = new HashSet<>();
    private int opened;
    private long bytes;

    Growth(long now) {
      this.now = now;
    }

    void arrive(String typeField, NewTask task) {
      Task known = find(task.id());
      if (known == null) {
        checkOpenTasks(++opened);
      }
      if (known == null || (known.awaitsDecision() && task.hasClues())) {
        add(room(task));
      }
      if (known == null || known.awaitsDecision() || known.type().isUntyped()) {
        declare(typeField, task.type());
      }
    }

    void update(String path, Event.TaskUpdated update) {
      Instant asOf = update.asOf();
      // It would outrank every true update for as long as it stayed ahead.
      if (asOf != null && !desk.config().getManualClock() && Nanos.of(asOf) - now > MOST_SKEW) {
        throw Refusal.invalid(
            path + ".as_of", "must not be more than a day ahead of the server's clock");
      }
      Task known = find(update.taskId());
      Name type = update.type();
      if (known == null) {
        add(Footprint.ofTask(update.taskId()));
      }
      if (!update.status().closes() && (known == null || !known.stage().isOpen())) {
        checkOpenTasks(++opened);
      }
      if (type != null && (known == null || !type.equals(known.type().name()))) {
        declare(path + ".task.type", type);
      }
      if (!update.agent().isEmpty()) {
        checkSeat(path + ".agent_id", update.agent());
      }
    }

    void reopen(@Nullable Task task) {
      if (task != null && !task.stage().isOpen()) {
        checkOpenTasks(++opened);
      }
    }

    private void declare(String field, Name type) {
      if (!desk.types.isDeclared(type) && newTypes.add(type)) {
        checkNewType(field, type, newTypes.size());
        add(desk.footprint.ofType(desk.settings(), desk.config().getBotsList().size()));
      }
    }

    private void add(long more) {
      bytes += more;
      checkFits("task", bytes);
    }

    private @Nullable Task find(String id) {
      Task known = desk.tasks.find(id);
      return known == null || timeouts.isPastRetention(known, now) ? null : known;
    }
  }

  public void check(DeskSettings settings) {
    if (settings.values().getTypesList().size() > capacity.types()) {
      throw Refusal.invalid("desk.types", "a desk has at most " + capacity.types() + " types");
    }
    long newTypes =
        settings.values().getTypesList().stream()
            .filter(type -> desk.types.find(Name.of(type.getName())) == null)
            .count();
    checkEverKnown("desk.types", desk.types.all().size() + newTypes, capacity.types(), "types");
    long bots =
        Stream.concat(
                desk.types.botNames(),
                settings.values().getBotsList().stream().map(bot -> Name.of(bot.getName())))
            .distinct()
            .count();
    checkEverKnown("desk.bots", bots, Setting.MAX_BOTS, "bots");
    // A change that needs no more room, such as a shorter retention, must always be possible.
    long types = desk.types.all().size();
    long more =
        desk.footprint.of(settings, types + newTypes, bots)
            - desk.footprint.of(desk.settings(), types, desk.types.botsEverKnown());
    if (more > Footprint.SLACK) {
      checkFits("desk", more);
    }
  }

  /** A bot that has been removed may still be named by calls that are on their way. */
  private void checkBot(String field, Name bot) {
    List<String> bots = desk.config().getBotsList().stream().map(Bot::getName).toList();
    if (bots.stream().map(Name::of).noneMatch(bot::equals)
        && desk.types.botNames().noneMatch(bot::equals)) {
      throw Refusal.invalid(field, "'%s' is not one of this desk's bots, %s".formatted(bot, bots));
    }
  }

  private long room(NewTask task) {
    return Footprint.ofTask(task.id()) + desk.footprint.ofClues(TaskReader.cellsFor(task));
  }

  private boolean fits(long bytes) {
    return bytes <= maxFootprint - desk.footprint.total();
  }

  private void checkFits(String field, long bytes) {
    if (!fits(bytes)) {
      throw tooLarge.apply(field);
    }
  }

  /** Agents drain a full desk, so only a long new list of skills can be too much. */
  private void checkSeat(String path, Agent agent) {
    checkSeat(path + ".id", agent.id());
    long bytes = Footprint.ofSkills(agent.skills());
    if (bytes > MANY_SKILLS && !desk.roster.identify(agent.id()).skills().equals(agent.skills())) {
      checkFits(path + ".skills", bytes);
    }
  }

  private void checkSeat(String field, String agent) {
    if (desk.roster.size() >= capacity.agents() && !desk.roster.seats().containsKey(agent)) {
      throw full(field, capacity.agents(), "agents");
    }
  }

  /** A desk keeps the record of every type and bot that it has had, so those are limited too. */
  private void checkEverKnown(String field, long names, int atOnce, String what) {
    if (names > (long) EVER_KNOWN * atOnce) {
      throw full(field, EVER_KNOWN * atOnce, what + " over its life");
    }
  }

  private void checkOpenTasks(int more) {
    if (desk.tasks.open() + more > capacity.openTasks()) {
      throw full("task", capacity.openTasks(), "open tasks");
    }
  }

  private void checkNewType(String field, Name type, int more) {
    List<TaskType> declared = desk.config().getTypesList();
    if (desk.config().getClosedTypes()) {
      List<String> some = declared.stream().limit(20).map(TaskType::getName).toList();
      throw Refusal.invalid(
          field,
          "'%s' is not a type of this desk, which has closed_types; its types are %s%s"
              .formatted(type, some, some.size() < declared.size() ? " and more" : ""));
    }
    if (declared.size() + more > capacity.types()) {
      throw full(field, capacity.types(), "types");
    }
    if (desk.types.find(type) == null) {
      checkEverKnown(field, desk.types.all().size() + (long) more, capacity.types(), "types");
    }
  }

  private static Refusal full(String field, int limit, String what) {
    return new Refusal(
        Refusal.Kind.OVER_LIMIT, field, "the desk is at its limit of " + limit + " " + what);
  }
}
