package dev.tandem.desk;

import dev.tandem.api.Name;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A desk's settings, with the defaults filled in. The contract's {@code Desk} explains each. */
public record DeskSettings(
    Name name,
    List<Type> types,
    List<Bot> bots,
    PolicyChoice policy,
    @Nullable PolicyChoice shadowPolicy,
    long horizon,
    Duration slot,
    boolean ephemeral,
    boolean manualClock,
    boolean closedTypes,
    Duration botTimeout,
    Duration assignmentTimeout,
    Duration agentTimeout,
    @Nullable Duration targetWait,
    @Nullable Duration maxWait,
    @Nullable Budget budget,
    long seed,
    long retainTasks,
    Duration retainFor) {

  public DeskSettings {
    types = List.copyOf(types);
    bots = List.copyOf(bots);
  }

  /** A type of task. */
  public record Type(Name name, double backlogWeight, boolean humanOnly) {
    /** A type that nobody declared. */
    public static Type plain(Name name) {
      return new Type(name, 1, false);
    }
  }

  /** A bot and the expected cost of one attempt. */
  public record Bot(Name name, double cost) {}

  /** A cap on spend in each period, or for ever when there is no period. */
  public record Budget(double limit, @Nullable Duration period) {}

  /** A policy's name and its parameters as the user wrote them. */
  public record PolicyChoice(String name, Map<String, String> parameters) {
    public PolicyChoice {
      parameters = Map.copyOf(parameters);
    }
  }

  /** Starts from the defaults. */
  public static Builder named(Name name) {
    return new Builder(name);
  }

  /** Starts from these settings. */
  public Builder toBuilder() {
    return named(name)
        .types(types)
        .bots(bots)
        .policy(policy)
        .shadowPolicy(shadowPolicy)
        .horizon(horizon)
        .slot(slot)
        .ephemeral(ephemeral)
        .manualClock(manualClock)
        .closedTypes(closedTypes)
        .botTimeout(botTimeout)
        .assignmentTimeout(assignmentTimeout)
        .agentTimeout(agentTimeout)
        .targetWait(targetWait)
        .maxWait(maxWait)
        .budget(budget)
        .seed(seed)
        .retainTasks(retainTasks)
        .retainFor(retainFor);
  }

  /** The one place that holds the defaults. */
  public static final class Builder {
    private Name name;
    private List<Type> types = List.of();
    private List<Bot> bots = List.of(new Bot(Name.of("bot"), 1));
    private PolicyChoice policy = new PolicyChoice("shadow-price", Map.of());
    private @Nullable PolicyChoice shadowPolicy;
    private long horizon;
    private Duration slot = Duration.ofSeconds(1);
    private boolean ephemeral;
    private boolean manualClock;
    private boolean closedTypes;
    private Duration botTimeout = Duration.ofMinutes(15);
    private Duration assignmentTimeout = Duration.ofHours(4);
    private Duration agentTimeout = Duration.ofMinutes(10);
    private @Nullable Duration targetWait;
    private @Nullable Duration maxWait;
    private @Nullable Budget budget;
    private long seed;
    private long retainTasks;
    private Duration retainFor = Duration.ofDays(7);

    private Builder(Name name) {
      this.name = name;
    }

    public Builder name(Name name) {
      this.name = name;
      return this;
    }

    public Builder types(List<Type> types) {
      this.types = types;
      return this;
    }

    public Builder bots(List<Bot> bots) {
      this.bots = bots;
      return this;
    }

    public Builder policy(PolicyChoice policy) {
      this.policy = policy;
      return this;
    }

    public Builder shadowPolicy(@Nullable PolicyChoice shadowPolicy) {
      this.shadowPolicy = shadowPolicy;
      return this;
    }

    public Builder horizon(long horizon) {
      this.horizon = horizon;
      return this;
    }

    public Builder slot(Duration slot) {
      this.slot = slot;
      return this;
    }

    public Builder ephemeral(boolean ephemeral) {
      this.ephemeral = ephemeral;
      return this;
    }

    public Builder manualClock(boolean manualClock) {
      this.manualClock = manualClock;
      return this;
    }

    public Builder closedTypes(boolean closedTypes) {
      this.closedTypes = closedTypes;
      return this;
    }

    public Builder botTimeout(Duration botTimeout) {
      this.botTimeout = botTimeout;
      return this;
    }

    public Builder assignmentTimeout(Duration assignmentTimeout) {
      this.assignmentTimeout = assignmentTimeout;
      return this;
    }

    public Builder agentTimeout(Duration agentTimeout) {
      this.agentTimeout = agentTimeout;
      return this;
    }

    public Builder targetWait(@Nullable Duration targetWait) {
      this.targetWait = targetWait;
      return this;
    }

    public Builder maxWait(@Nullable Duration maxWait) {
      this.maxWait = maxWait;
      return this;
    }

    public Builder budget(@Nullable Budget budget) {
      this.budget = budget;
      return this;
    }

    public Builder seed(long seed) {
      this.seed = seed;
      return this;
    }

    public Builder retainTasks(long retainTasks) {
      this.retainTasks = retainTasks;
      return this;
    }

    public Builder retainFor(Duration retainFor) {
      this.retainFor = retainFor;
      return this;
    }

    public DeskSettings build() {
      long defaultRetainTasks = ephemeral ? 10_000 : 100_000;
      return new DeskSettings(
          name,
          types,
          bots,
          policy,
          shadowPolicy,
          horizon,
          slot,
          ephemeral,
          manualClock,
          closedTypes,
          botTimeout,
          assignmentTimeout,
          agentTimeout,
          targetWait,
          maxWait,
          budget,
          seed,
          retainTasks > 0 ? retainTasks : defaultRetainTasks,
          retainFor);
    }
  }
}
