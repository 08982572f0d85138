import org.jspecify.annotations.NullMarked;

/** The paper's baselines and the rules that desks use today. */
@NullMarked
module dev.tandem.policy.rules {
  requires static org.jspecify;
  requires dev.tandem.api;
}
