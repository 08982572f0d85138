package dev.tandem.contract;

/** A call that cannot be carried out. Whoever throws it has changed nothing. */
public final class Refusal extends RuntimeException {
  private static final long serialVersionUID = 1;

  /** What is wrong, in terms that map onto status codes. */
  public enum Kind {
    INVALID,
    NOT_FOUND,
    EXISTS,
    WRONG_STATE,
    STALE,
    OVER_LIMIT,
    UNKNOWN_CALLER,
    DENIED,
    ABANDONED,
    UNAVAILABLE
  }

  private final Kind kind;
  private final String field;
  private final String problem;

  /** Refuses a call for a reason that concerns no one field. */
  public Refusal(Kind kind, String problem) {
    this(kind, "", problem);
  }

  public Refusal(Kind kind, String field, String problem) {
    // No stack trace: this is an answer, and under overload it must be a cheap one.
    super(field.isEmpty() ? problem : field + ": " + problem, null, false, false);
    this.kind = kind;
    this.field = field;
    this.problem = problem;
  }

  /** Refuses the value of one field of a request. */
  public static Refusal invalid(String field, String problem) {
    return new Refusal(Kind.INVALID, field, problem);
  }

  /** Refuses something new, for which there is no memory. */
  public static Refusal heapFull(String field) {
    return new Refusal(
        Kind.OVER_LIMIT,
        field,
        "the server's heap is nearly full; close tasks, shorten a desk's retention, or give the server more memory");
  }

  public Kind kind() {
    return kind;
  }

  /** The path of the field at fault, such as {@code desk.bots[1].cost}, or empty. */
  public String field() {
    return field;
  }

  /** What is wrong, for a person to read. */
  public String problem() {
    return problem;
  }

  /** The same refusal, for a request that holds the refused message at this path. */
  public Refusal within(String path) {
    return new Refusal(kind, field.isEmpty() ? path : path + "." + field, problem);
  }
}
