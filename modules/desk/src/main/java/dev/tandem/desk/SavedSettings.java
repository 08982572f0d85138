package dev.tandem.desk;

import dev.tandem.api.Name;
import dev.tandem.desk.DeskSettings.Budget;
import dev.tandem.desk.DeskSettings.PolicyChoice;
import dev.tandem.desk.saved.Saved;
import java.time.Duration;
import java.util.Optional;
import java.util.TreeMap;

/** Settings to and from their stored form. Every default is written out, so none can shift. */
final class SavedSettings {
  private SavedSettings() {}

  static Saved.Settings write(DeskSettings settings) {
    Saved.Settings.Builder saved =
        Saved.Settings.newBuilder()
            .setName(settings.name().toString())
            .setPolicy(write(settings.policy()))
            .setHorizon(settings.horizon())
            .setSlot(settings.slot().toNanos())
            .setEphemeral(settings.ephemeral())
            .setManualClock(settings.manualClock())
            .setClosedTypes(settings.closedTypes())
            .setBotTimeout(settings.botTimeout().toNanos())
            .setAssignmentTimeout(settings.assignmentTimeout().toNanos())
            .setAgentTimeout(settings.agentTimeout().toNanos())
            .setSeed(settings.seed())
            .setRetainTasks(settings.retainTasks())
            .setRetainFor(settings.retainFor().toNanos());
    settings.types().forEach(type -> saved.addTypes(write(type)));
    settings
        .bots()
        .forEach(bot -> saved.addBotsBuilder().setName(bot.name().toString()).setCost(bot.cost()));
    Optional.ofNullable(settings.shadowPolicy()).ifPresent(it -> saved.setShadowPolicy(write(it)));
    Optional.ofNullable(settings.targetWait()).ifPresent(it -> saved.setTargetWait(it.toNanos()));
    Optional.ofNullable(settings.maxWait()).ifPresent(it -> saved.setMaxWait(it.toNanos()));
    Optional.ofNullable(settings.budget()).ifPresent(it -> saved.setBudget(write(it)));
    return saved.build();
  }

  static Saved.TypeSettings write(DeskSettings.Type type) {
    return Saved.TypeSettings.newBuilder()
        .setName(type.name().toString())
        .setBacklogWeight(type.backlogWeight())
        .setHumanOnly(type.humanOnly())
        .build();
  }

  private static Saved.PolicyChoice write(PolicyChoice choice) {
    return Saved.PolicyChoice.newBuilder()
        .setName(choice.name())
        .putAllParameters(new TreeMap<>(choice.parameters()))
        .build();
  }

  private static Saved.Budget write(Budget budget) {
    Saved.Budget.Builder saved = Saved.Budget.newBuilder().setLimit(budget.limit());
    Optional.ofNullable(budget.period()).ifPresent(period -> saved.setPeriod(period.toNanos()));
    return saved.build();
  }

  static DeskSettings read(Saved.Settings saved) {
    return DeskSettings.named(Name.of(saved.getName()))
        .types(saved.getTypesList().stream().map(SavedSettings::read).toList())
        .bots(
            saved.getBotsList().stream()
                .map(bot -> new DeskSettings.Bot(Name.of(bot.getName()), bot.getCost()))
                .toList())
        .policy(read(saved.getPolicy()))
        .shadowPolicy(saved.hasShadowPolicy() ? read(saved.getShadowPolicy()) : null)
        .horizon(saved.getHorizon())
        .slot(Duration.ofNanos(saved.getSlot()))
        .ephemeral(saved.getEphemeral())
        .manualClock(saved.getManualClock())
        .closedTypes(saved.getClosedTypes())
        .botTimeout(Duration.ofNanos(saved.getBotTimeout()))
        .assignmentTimeout(Duration.ofNanos(saved.getAssignmentTimeout()))
        .agentTimeout(Duration.ofNanos(saved.getAgentTimeout()))
        .targetWait(saved.hasTargetWait() ? Duration.ofNanos(saved.getTargetWait()) : null)
        .maxWait(saved.hasMaxWait() ? Duration.ofNanos(saved.getMaxWait()) : null)
        .budget(saved.hasBudget() ? read(saved.getBudget()) : null)
        .seed(saved.getSeed())
        .retainTasks(saved.getRetainTasks())
        .retainFor(Duration.ofNanos(saved.getRetainFor()))
        .build();
  }

  static DeskSettings.Type read(Saved.TypeSettings saved) {
    return new DeskSettings.Type(
        Name.of(saved.getName()), saved.getBacklogWeight(), saved.getHumanOnly());
  }

  private static PolicyChoice read(Saved.PolicyChoice saved) {
    return new PolicyChoice(saved.getName(), saved.getParametersMap());
  }

  private static Budget read(Saved.Budget saved) {
    return new Budget(
        saved.getLimit(), saved.hasPeriod() ? Duration.ofNanos(saved.getPeriod()) : null);
  }
}
