package dev.tandem.api.benchmark;

/**
 * The least that any policy could spend on an instance whose rates it knew. Found through {@link
 * java.util.ServiceLoader}; an implementation may be called from any thread.
 */
public interface Benchmark {
  /** Solves the instance, or says by how much it is over capacity. */
  Solution solve(Instance instance);
}
