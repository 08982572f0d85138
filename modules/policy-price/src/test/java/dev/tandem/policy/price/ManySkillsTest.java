package dev.tandem.policy.price;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.collect.ForwardingSet;
import dev.tandem.api.DeskView;
import dev.tandem.api.Name;
import dev.tandem.api.TeamView;
import dev.tandem.api.TypeView;
import dev.tandem.contract.DeskSettings;
import dev.tandem.desk.Desk;
import dev.tandem.desk.model.Agent;
import dev.tandem.desk.model.Event;
import dev.tandem.desk.model.NewTask;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Agents who each have skills of their own. Work is counted as looks at their sets of skills. */
class ManySkillsTest {
  private final Random random = new Random(1);
  private long looks;

  @Test
  void fourTimesTheAgentsAndTypesTakeAboutFourTimesTheWork() {
    long[] small = workOfSigningOnAndRouting(50, 30);
    long[] large = workOfSigningOnAndRouting(200, 120);

    assertThat(large[0]).as("signing on").isLessThan(5 * small[0]);
    assertThat(large[1]).as("routing").isLessThan(5 * small[1]);
  }

  @Test
  void theCountsForEachTypeAgreeWithTheTeams() {
    Desk desk = desk();
    for (int step = 0; step < 400; step++) {
      String seat = "seat" + random.nextInt(12);
      Agent agent = new Agent(seat, skills(random.nextInt(3), 6), "person" + random.nextInt(5));
      tell(desk, step % 3 == 0 ? new Event.AgentLeft(seat, "") : new Event.AgentAvailable(agent));
      if (step % 50 == 0) {
        queue(desk, step / 50);
        desk = Desk.restore(desk.checkpoint(), new Rig(1, it -> it), Long.MAX_VALUE);
      }

      DeskView view = desk.inspect().view();
      for (TypeView one : view.types()) {
        assertThat(view.agentsOnDuty(one))
            .isEqualTo(teams(view, one, one).mapToInt(TeamView::seats).sum());
        for (TypeView other : view.types()) {
          assertThat(view.peopleOnDuty(one, other))
              .isEqualTo(teams(view, one, other).mapToInt(TeamView::people).sum());
        }
      }
    }
  }

  private long[] workOfSigningOnAndRouting(int agents, int types) {
    Desk desk = desk();
    for (int type = 0; type < types; type++) {
      queue(desk, type);
    }
    looks = 0;
    for (int agent = 0; agent < agents; agent++) {
      tell(desk, new Event.AgentAvailable(new Agent("a" + agent, skills(5, types))));
    }
    long signingOn = looks;
    desk.decide(new NewTask("new", Name.of("type0")), null, null);
    return new long[] {signingOn, looks - signingOn};
  }

  private static Stream<TeamView> teams(DeskView view, TypeView one, TypeView other) {
    return view.teams().stream().filter(team -> team.canServe(one) && team.canServe(other));
  }

  private static Desk desk() {
    var settings = dev.tandem.v1.Desk.newBuilder().setName("d");
    return Desk.create(DeskSettings.check(settings.build()), new Rig(1, it -> it));
  }

  private static void queue(Desk desk, int type) {
    tell(desk, new Event.TaskQueued(new NewTask("t" + type, Name.of("type" + type)), null));
  }

  private static void tell(Desk desk, Event event) {
    desk.observe(List.of(event), null);
  }

  private Set<Name> skills(int count, int types) {
    Set<Name> skills = new HashSet<>();
    random.ints(0, types).distinct().limit(count).forEach(it -> skills.add(Name.of("type" + it)));
    return new ForwardingSet<>() {
      @Override
      protected Set<Name> delegate() {
        looks++;
        return skills;
      }
    };
  }
}
