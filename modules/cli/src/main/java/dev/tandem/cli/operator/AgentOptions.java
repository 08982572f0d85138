package dev.tandem.cli.operator;

import dev.tandem.v1.Agent;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Option;

/** What {@code decide} and {@code observe} can say of an agent. */
final class AgentOptions {
  @Option(
      names = "--skill",
      paramLabel = "TYPE",
      description = "A type that the agent can serve. Repeats. Default: all.")
  private List<String> skills = new ArrayList<>();

  @Option(
      names = "--person",
      paramLabel = "ID",
      description = "Who sits in this seat, if they have several. Default: the agent's id.")
  private String person = "";

  Agent named(String id) {
    return Agent.newBuilder().setId(id).addAllSkills(skills).setPerson(person).build();
  }
}
