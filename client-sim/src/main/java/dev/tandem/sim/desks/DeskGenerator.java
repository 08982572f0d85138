package dev.tandem.sim.desks;

import dev.tandem.api.Name;
import dev.tandem.logs.log.CallLog;
import dev.tandem.logs.log.LoggedCall;
import dev.tandem.sim.plan.Erlang;
import dev.tandem.sim.replay.BotConduct;
import dev.tandem.sim.replay.CallOverhead;
import dev.tandem.sim.replay.Conditions;
import dev.tandem.sim.replay.Staffing;
import dev.tandem.sim.setup.Lineup;
import dev.tandem.sim.setup.Target;
import dev.tandem.sim.workload.Workload;
import dev.tandem.v1.TaskType;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.function.IntSupplier;
import java.util.function.IntUnaryOperator;
import java.util.function.Predicate;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/**
 * Draws ordinary desks. The staff and the target come first. The traffic is then set by Erlang C to
 * what those people could just serve, and raised by part of what the bot could take away.
 *
 * <ul>
 *   <li><b>Size.</b> 1 to 100 agents and 30 to 20,000 tickets a day. A run lasts whole days, from 3
 *       to 112: enough for 6,000 to 20,000 tickets where that fits.
 *   <li><b>Channel.</b> Phone, email, or chat with two or three seats to a person. A chat lasts as
 *       long whatever else its agent holds, and its work is left to the desk to measure. On about
 *       one desk in six, the same people answer email beside calls or chats.
 *   <li><b>Tickets.</b> 2 to 8 types with skewed shares and lognormal handling times, two daily
 *       peaks, and on some desks hang-ups.
 *   <li><b>Staff.</b> Always open or on opening hours, which some desks declare as a calendar. Some
 *       have tickets out of hours, shifts, or agents who know only the commoner types.
 *   <li><b>Bots.</b> One or two, paid per attempt or per resolution. Some report successes up to a
 *       day late, and some have outages of errors, silence or failures.
 *   <li><b>Settings.</b> A mean wait, or on three desks in ten a service level. Some give starting
 *       guesses, which are only roughly right. There is no horizon.
 *   <li><b>Load.</b> On most desks, people alone miss the target and the bot on every ticket meets
 *       it. A few need no bot, and a few are out of reach.
 * </ul>
 *
 * <p>With imperfect reports, each of these three is added to about half of the desks. The bots'
 * true rates stay the same.
 *
 * <ul>
 *   <li><b>A ticket system</b> assigns the work, and tells the desk only by Decide, TaskUpdated and
 *       AgentAvailable. Its updates come in order, and are never lost or repeated. Handling times
 *       are read off the clock, and a bot's error looks like a failure and costs as much.
 *   <li><b>Timeouts.</b> The bots say nothing of 10% to 60% of their failures.
 *   <li><b>Reopenings.</b> The bots report 5% to 30% of their failures as successes. The customer
 *       reopens the ticket 10 minutes to a day later, and waits from then.
 * </ul>
 */
public final class DeskGenerator {
  private static final long MONDAY = Instant.parse("2027-01-04T00:00:00Z").toEpochMilli();
  private static final long HOUR = Duration.ofHours(1).toMillis();
  private static final int MOST_DAYS = 16 * 7;

  /** The shifts go on this long after the last ticket, to clear what is left. */
  private static final int DAYS_TO_CLEAR = 366;

  private final Dice dice;
  private final Channel channel;

  /** Whether every other type is email, which the same people answer. */
  private final boolean mixed;

  private final int agents;
  private final int seats;
  private final Week week;
  private final Mix mix;
  private final Target target;
  private final Optional<Duration> patience;
  private final long perDay;
  private final List<String> traits = new ArrayList<>();

  private DeskGenerator(Dice dice) {
    this.dice = dice;
    channel = dice.oneOf(Channel.ALL);
    mixed = channel.live() && dice.chance(0.3);
    agents = (int) dice.scale(1, 101);
    seats = mixed ? 1 : dice.oneOf(channel.seats());
    week = new Week(dice, channel, agents);
    mix =
        new Mix(
            dice,
            dice.whole(2, mixed ? 5 : 8),
            type -> mixed && type % 2 == 1 ? Channel.EMAIL : channel);
    target = channel.drawGoal(dice);
    patience =
        Optional.of(target.time().multipliedBy(dice.whole(8, 20)))
            .filter(unused -> channel.live() && !mixed && dice.chance(0.5));
    // Erlang C knows nothing of callers who hang up, and they take load off just when it counts.
    double staying =
        1 - patience.map(mean -> 2.0 * target.time().toMillis() / mean.toMillis()).orElse(0.0);
    perDay =
        Math.round(weeklyCapacity() / staying / (1 - neededUse() * mix.relief()) / week.openDays());
  }

  /**
   * A desk that depends on nothing but the arguments.
   *
   * @param imperfectReports whether it may also have a ticket system, timeouts and reopenings. All
   *     else about it is the same either way.
   */
  public static OrdinaryDesk draw(long seed, int number, boolean imperfectReports) {
    DeskGenerator draft = draft(seed, number, it -> it.perDay <= 20_000);
    int wanted = draft.dice.whole(6_000, 20_000);
    int days = 3;
    while (days < MOST_DAYS && draft.tickets(days) < wanted) {
      days++;
    }
    return draft.build(number, days, imperfectReports);
  }

  /** A phone or chat desk with four weeks of tickets, and so with at most a thousand a day. */
  public static OrdinaryDesk drawForTrial(long seed, int number, boolean imperfectReports) {
    return draft(seed, number, it -> it.perDay <= 1_000 && it.channel.live() && !it.mixed)
        .build(number, 4 * 7, imperfectReports);
  }

  private static DeskGenerator draft(long seed, int number, Predicate<DeskGenerator> wanted) {
    Dice dice = new Dice(new SplittableRandom(new SplittableRandom(seed).nextLong() + number));
    while (true) {
      DeskGenerator draft = new DeskGenerator(dice);
      if (draft.perDay >= 30 && wanted.test(draft)) {
        return draft;
      }
    }
  }

  /**
   * The share of the bot's relief that the desk needs: mostly some, and now and then none or more
   * than all.
   */
  private double neededUse() {
    double kind = dice.between(0, 1);
    if (kind < 0.07) {
      return dice.between(-1.2, -0.5);
    }
    return kind < 0.93 ? dice.between(0.25, 0.7) : Math.min(1.5, 0.9 / mix.relief());
  }

  /** The most tickets a week at which people alone meet the target. */
  private double weeklyCapacity() {
    double low = 0;
    double high = week.openHours().map(week::people).sum() * seats * 3600.0 / mix.meanHandle();
    while (high - low > 0.5) {
      double middle = (low + high) / 2;
      if (expectedResult(middle) <= target.limit()) {
        low = middle;
      } else {
        high = middle;
      }
    }
    return low;
  }

  /**
   * Callers meet the queue of their hour. Mail can wait for a quieter one, so it meets the week's.
   */
  private double expectedResult(double weekly) {
    double handle = mix.meanHandle();
    if (channel.live()) {
      return week.openHours()
          .mapToDouble(
              hour ->
                  week.demand(hour)
                      * new Erlang(
                              week.people(hour) * seats,
                              weekly * week.demand(hour) * handle / 3600,
                              handle)
                          .result(target))
          .sum();
    }
    int people = (int) Math.round(week.openHours().map(week::people).average().orElseThrow());
    double busy = weekly * handle / 3600 / week.openHours().map(week::people).sum();
    return new Erlang(people, busy * people, handle).result(target);
  }

  private OrdinaryDesk build(int number, int days, boolean imperfectReports) {
    List<LoggedCall> tickets = mix.tickets(dice, arrivals(days));
    boolean declared = week.closes() && dice.chance(0.6);
    traits.add(
        week.closes()
            ? week.calendar().getOpen(0) + (declared ? "" : " undeclared")
            : "always open");
    trait(week.hasShifts(), "shifts");
    trait(seats > 1, seats + " seats");
    trait(mix.bots().botCount() > 1, "two bots");
    trait(patience.isPresent(), "hang-ups");
    trait(mix.perResolution(), "paid per resolution");
    Staffing staffing = staffing(days);
    BotConduct conduct = conduct(tickets);
    Map<String, TaskType> guesses =
        trait(dice.chance(0.4), "guesses") ? mix.guesses(dice) : Map.of();
    Lineup.Seeds seeds = new Lineup.Seeds(dice.random().nextLong(), dice.random().nextLong());
    // On a mixed desk one channel's types share the desk's goal, and the others have one each.
    List<Target> byChannel = List.of(target, mixed ? Channel.EMAIL.drawGoal(dice) : target);
    int sharing = mixed ? dice.whole(0, 1) : 0;
    Target shared = byChannel.get(sharing);
    Map<Name, Target> typeGoals = new TreeMap<>();
    for (int type = 1 - sharing; mixed && type < mix.types().size(); type += 2) {
      typeGoals.put(mix.types().get(type), byChannel.get(1 - sharing));
    }
    Conditions conditions =
        new Conditions(
            staffing,
            trait(imperfectReports && dice.chance(0.5), "ticket system")
                ? Conditions.Assigner.TICKET_SYSTEM
                : Conditions.Assigner.DESK,
            week.calendar(),
            imperfectReports ? conduct.hiding(hiddenFailures()) : conduct,
            patience,
            shared.time(),
            shared.meanWait(),
            shared.serviceLevel(),
            typeGoals,
            Optional.empty(),
            Optional.empty(),
            1);
    return new OrdinaryDesk(
        new OrdinaryDesk.Profile(
            number,
            channel.name() + (mixed ? " and email" : ""),
            agents,
            perDay,
            days,
            String.join(", ", traits)),
        shared,
        Workload.of(CallLog.of("desk " + number, tickets), mix.bots()),
        conditions,
        declared,
        guesses,
        seeds);
  }

  private long tickets(int days) {
    return Math.round(
        perDay * week.openDays() * IntStream.range(0, 24 * days).mapToDouble(week::demand).sum());
  }

  /** Some days are busier than the shifts expect, and some quieter. */
  private long[] arrivals(int days) {
    double[] luck = DoubleStream.generate(() -> dice.factor(0.07)).limit(days).toArray();
    IntSupplier hour =
        dice.weighted(
            IntStream.range(0, 24 * days)
                .mapToDouble(h -> week.demand(h) * luck[h / 24])
                .toArray());
    return LongStream.generate(() -> MONDAY + hour.getAsInt() * HOUR + dice.random().nextLong(HOUR))
        .limit(tickets(days))
        .sorted()
        .toArray();
  }

  /**
   * With skills, some agents know only the commoner half of the types, and have most of that work.
   */
  private Staffing staffing(int days) {
    List<Staffing.Team> teams = new ArrayList<>();
    int known = mix.types().size() / 2;
    double juniors =
        trait(agents >= 5 && dice.chance(0.4), "skills")
            ? 0.8 * mix.work(known) / mix.meanHandle()
            : 0;
    if (juniors > 0) {
      teams.add(team(mix.types().subList(0, known), days, people -> (int) (people * juniors)));
    }
    teams.add(team(List.of(), days, people -> people - (int) (people * juniors)));
    return new Staffing("the generated shifts", teams, CallOverhead.NONE);
  }

  private Staffing.Team team(List<Name> skills, int days, IntUnaryOperator members) {
    List<Staffing.Level> levels =
        IntStream.range(0, 24 * (days + DAYS_TO_CLEAR))
            .filter(hour -> hour == 0 || week.people(hour) != week.people(hour - 1))
            .mapToObj(
                hour ->
                    new Staffing.Level(MONDAY + hour * HOUR, members.applyAsInt(week.people(hour))))
            .toList();
    return new Staffing.Team(skills.stream().map(Name::toString).toList(), seats, levels);
  }

  private BotConduct conduct(List<LoggedCall> tickets) {
    Duration attempt = Duration.ofSeconds(Math.round(channel.botTime() * dice.scale(0.5, 2)));
    boolean slow = trait(dice.chance(0.25), "slow outcomes");
    List<BotConduct.Outage> outages = new ArrayList<>();
    if (dice.chance(0.35)) {
      BotConduct.Symptom symptom = dice.oneOf(List.of(BotConduct.Symptom.values()));
      traits.add("outages (" + symptom.name().toLowerCase(Locale.ROOT) + ")");
      for (int left = dice.whole(1, 2); left > 0; left--) {
        // Up to 2% of the tickets, so that one bad afternoon does not decide a short run.
        int length = (int) (tickets.size() * dice.between(0.005, 0.02));
        int first = dice.whole(0, tickets.size() - length - 1);
        outages.add(
            new BotConduct.Outage(
                0, tickets.get(first).arrival(), tickets.get(first + length).arrival(), symptom));
      }
    }
    return new BotConduct(
        attempt,
        slow ? Duration.ofHours(dice.oneOf(List.of(1, 4, 24))) : Duration.ZERO,
        outages,
        BotConduct.HiddenFailures.NONE);
  }

  private BotConduct.HiddenFailures hiddenFailures() {
    return new BotConduct.HiddenFailures(
        trait(dice.chance(0.5), "timeouts") ? dice.between(0.1, 0.6) : 0,
        trait(dice.chance(0.5), "reopenings") ? dice.between(0.05, 0.3) : 0,
        Duration.ofMinutes(Math.round(dice.scale(10, 24 * 60))));
  }

  private boolean trait(boolean present, String name) {
    if (present) {
      traits.add(name);
    }
    return present;
  }
}
