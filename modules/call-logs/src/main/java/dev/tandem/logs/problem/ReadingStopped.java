package dev.tandem.logs.problem;

import java.util.List;

/** The reading itself cannot go on, so nothing but a remedy can override these problems. */
public final class ReadingStopped extends RuntimeException {
  private static final long serialVersionUID = 1;

  private final transient List<ReadingProblem> problems;

  public ReadingStopped(List<ReadingProblem> problems) {
    super(problems.get(0).text());
    this.problems = problems;
  }

  public List<ReadingProblem> problems() {
    return problems;
  }
}
