package dev.tandem.sim.sheet;

/**
 * A column of a {@link Sheet}.
 *
 * @param heading as the file spells it
 */
public record Column(int index, String heading) {}
