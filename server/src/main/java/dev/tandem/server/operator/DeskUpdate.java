package dev.tandem.server.operator;

import dev.tandem.cli.Connection;
import dev.tandem.desk.DeskSettings;
import dev.tandem.server.config.DeclaredDesk;
import dev.tandem.server.wire.DeskMessages;
import dev.tandem.v1.Desk;
import dev.tandem.v1.UpdateDeskRequest;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.ArgGroup;
import picocli.CommandLine.Command;

/** {@code tandem desk update}. */
@Command(
    name = "update",
    description = {
      "Change a desk's settings. Its tasks and what it has learned stay.",
      "Options change only what they name; a file replaces all the settings."
    },
    footer = {
      "",
      "Examples:",
      "  tandem desk update support --budget 200 --budget-period 24h",
      "  tandem desk update support --clear shadow-policy"
    })
final class DeskUpdate extends DeskEdit {
  @ArgGroup(exclusive = false, heading = "%nTaking settings away:%n")
  private @Nullable DeskRemovals removals;

  @Override
  boolean namesSettings() {
    return super.namesSettings() || removals != null;
  }

  @Override
  void checkUsage() {
    super.checkUsage();
    if (!namesFile() && !namesSettings()) {
      throw badUsage("name something to change");
    }
  }

  @Override
  Desk fromFile(Connection server, DeclaredDesk declared) {
    String name = declared.settings().name().toString();
    DeskSettings present = DeskMessages.read(snapshot(server, name).getDesk());
    return update(server, DeskMessages.write(declared.over(present)));
  }

  @Override
  Desk fromFlags(Connection server, String name, DeskFlags flags) {
    // With no policy in the request the server keeps its own, even one set since the snapshot.
    Desk.Builder desk = snapshot(server, name).getDesk().toBuilder().clearPolicy();
    if (removals != null) {
      removals.applyTo(desk);
    }
    flags.applyTo(desk);
    if (desk.getBotsCount() == 0) {
      throw badUsage("a desk needs a bot; to stop using it, set the policy never-bot");
    }
    return update(server, desk.build());
  }

  private static Desk update(Connection server, Desk desk) {
    return server
        .adminService()
        .updateDesk(UpdateDeskRequest.newBuilder().setDesk(desk).build())
        .getDesk();
  }
}
