package dev.tandem.cli;

/**
 * A picocli command directly under {@code tandem}. They are found through {@link
 * java.util.ServiceLoader}, so the server and the simulator need not know of each other.
 */
public interface Subcommand {}
