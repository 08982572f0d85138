package dev.tandem.sim.desks;

import com.google.common.collect.Interner;
import com.google.common.collect.Interners;
import com.google.common.collect.Maps;
import dev.tandem.api.Name;
import dev.tandem.api.benchmark.Instance;
import dev.tandem.files.Numerals;
import dev.tandem.logs.log.CallLog;
import dev.tandem.logs.log.Contents;
import dev.tandem.logs.log.LoggedCall;
import dev.tandem.sim.setup.BotRates;
import dev.tandem.sim.workload.Workload;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.SplittableRandom;

/**
 * What may be added to a generated desk. Its arrivals, staff, goals and bots' rates stay the same.
 *
 * <p>With texts, each type has 4 to 20 {@link Topics}, some easy for the bots and some hard. A
 * ticket's text usually holds a word of its topic, and one of its two attributes hints at the
 * topic. The desk's <em>contrast</em> is how much the topic matters, where 1 would settle the
 * outcome. It is 0 on a fifth of the desks, and otherwise 0.3 to 0.9. Three desks in ten have a
 * language with no spaces.
 *
 * <p>With second attempts, the desk's <em>overlap</em> is the share of tickets on which both bots
 * have the same luck. At 1, as on a quarter of the desks, they find the same tickets hard. The hand
 * rules make second attempts too, so the spend that counts as none is a share of both bots'
 * attempts.
 *
 * @param texts tickets have a text and attributes, which tell more or less of how a bot will do
 * @param secondAttempts the desk has two bots, and one may follow the other
 */
public record Extras(boolean texts, boolean secondAttempts) {
  private static final List<String> FORMS = List.of("a", "b", "c", "d");
  private static final List<String> TIERS = List.of("free", "plus", "gold");

  public OrdinaryDesk addTo(OrdinaryDesk desk) {
    if (!texts && !secondAttempts) {
      return desk;
    }
    // Every draw is made with either extra, so that one does not change what the other gives.
    Dice dice = new Dice(new SplittableRandom(~desk.seeds().world()));
    double contrast = dice.chance(0.2) ? 0 : dice.between(0.3, 0.9);
    boolean spaced = dice.chance(0.7);
    double overlap = dice.chance(0.25) ? 1 : dice.between(0, 1);
    List<Instance.Type> withTwoBots = withTwoBots(desk.workload().types(), dice);
    List<Instance.Type> types = secondAttempts ? withTwoBots : desk.workload().types();
    List<String> traits = new ArrayList<>(List.of(desk.profile().traits()));
    if (texts) {
      traits.add(
          "texts (%scontrast %s)"
              .formatted(spaced ? "" : "no spaces, ", Numerals.fixed(contrast, 2)));
    }
    if (secondAttempts) {
      traits.add("second attempts (overlap %s)".formatted(Numerals.fixed(overlap, 2)));
    }
    List<LoggedCall> tickets =
        tickets(
            desk.workload().log(),
            types,
            dice,
            spaced,
            texts ? contrast : 0,
            secondAttempts ? overlap : 1);
    return desk.with(
        String.join(", ", traits),
        new Workload(
            CallLog.of(desk.workload().log().name(), tickets),
            types,
            desk.workload().open(),
            desk.workload().notes()),
        secondAttempts ? 2 : 1);
  }

  /**
   * The log's tickets with their contents, and with how each bot would do on them.
   *
   * @param overlap the share of tickets on which the bots have the same luck
   */
  private List<LoggedCall> tickets(
      CallLog log,
      List<Instance.Type> types,
      Dice dice,
      boolean spaced,
      double contrast,
      double overlap) {
    Language language = new Language(dice, spaced);
    Map<Name, Instance.Type> byName = Maps.uniqueIndex(types, type -> Name.of(type.name()));
    Map<Name, Topics> topics = Maps.toMap(byName.keySet(), type -> new Topics(dice, language));
    double honestForms = dice.between(0, 0.6);
    Interner<Map<String, String>> attributes = Interners.newStrongInterner();
    Interner<Map<Name, Boolean>> outcomes = Interners.newStrongInterner();
    List<LoggedCall> tickets = new ArrayList<>();
    for (LoggedCall call : log.calls()) {
      Topics.Topic topic = Objects.requireNonNull(topics.get(call.type())).draw();
      String form =
          dice.chance(honestForms)
              ? FORMS.get((int) (topic.easier() * FORMS.size()))
              : dice.oneOf(FORMS);
      Contents contents =
          new Contents(
              language.sentence(topic.words()),
              attributes.intern(Map.of("form", form, "tier", dice.oneOf(TIERS))));
      double[] coins = {dice.between(0, 1), dice.between(0, 1)};
      boolean sameLuck = dice.chance(overlap);
      Map<Name, Boolean> resolvedBy = new HashMap<>();
      for (Instance.Bot bot : Objects.requireNonNull(byName.get(call.type())).bots()) {
        double coin = coins[sameLuck ? 0 : resolvedBy.size()];
        resolvedBy.put(Name.of(bot.name()), coin < topic.chance(bot.successRate(), contrast));
      }
      tickets.add(
          call.withOutcomes(outcomes.intern(resolvedBy))
              .withContents(texts ? contents : Contents.NONE));
    }
    return tickets;
  }

  /** A desk with one bot gains a better one, at two to ten times the price. */
  private static List<Instance.Type> withTwoBots(List<Instance.Type> types, Dice dice) {
    double markup = dice.scale(2, 10);
    List<Instance.Type> changed = new ArrayList<>();
    for (Instance.Type type : types) {
      List<Instance.Bot> bots = new ArrayList<>(type.bots());
      if (bots.size() == 1) {
        Instance.Bot first = bots.get(0);
        bots.add(
            BotRates.bot(
                Name.of("second"),
                1 - dice.between(0.4, 0.9) * (1 - first.successRate()),
                markup * first.cost(),
                markup * first.costPerResolution(),
                Optional.empty()));
      }
      changed.add(new Instance.Type(type.name(), type.arrivalRate(), type.serviceRate(), bots));
    }
    return changed;
  }
}
