package dev.tandem.cli.operator;

import dev.tandem.cli.Table;
import dev.tandem.client.Connection;
import dev.tandem.contract.text.PolicySpec;
import dev.tandem.v1.Desk;
import dev.tandem.v1.ListDesksRequest;
import dev.tandem.v1.ListDesksResponse;
import java.util.List;
import picocli.CommandLine.Command;

/** {@code tandem desk list}. */
@Command(
    name = "list",
    description = "List the desks.",
    footer = {"", "Example:", "  tandem desk list --target 127.0.0.1:50051"})
final class DeskList extends ServerCommand {
  @Override
  void run(Connection server) {
    ListDesksResponse.Builder all = ListDesksResponse.newBuilder();
    ListDesksRequest.Builder request = ListDesksRequest.newBuilder().setPageSize(1000);
    do {
      ListDesksResponse page = server.adminService().listDesks(request.build());
      all.addAllDesks(page.getDesksList());
      request.setPageToken(page.getNextPageToken());
    } while (!request.getPageToken().isEmpty());
    print(all.build(), terminal -> describe(all.getDesksList(), terminal));
  }

  private static void describe(List<Desk> desks, Terminal terminal) {
    if (desks.isEmpty()) {
      terminal.line("There are no desks. Make one with 'tandem desk create NAME'.");
      return;
    }
    Table table = new Table("Desk", "Policy", "Shadow", "Types", "Bots", "Target", "Budget");
    for (Desk desk : desks) {
      table.add(
          desk.getName() + (desk.getEphemeral() ? " (ephemeral)" : ""),
          PolicySpec.format(desk.getPolicy()),
          desk.hasShadowPolicy() ? PolicySpec.format(desk.getShadowPolicy()) : Formats.NONE,
          desk.getTypesCount(),
          desk.getBotsCount(),
          target(desk),
          desk.hasBudget() ? Formats.budget(desk.getBudget()) : Formats.NONE);
    }
    terminal.table(table);
  }

  private static String target(Desk desk) {
    if (desk.hasServiceLevel()) {
      return Formats.serviceLevel(desk.getServiceLevel());
    }
    return desk.hasTargetWait() ? Formats.duration(desk.getTargetWait()) : Formats.NONE;
  }
}
