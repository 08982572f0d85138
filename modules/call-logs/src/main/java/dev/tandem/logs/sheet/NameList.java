package dev.tandem.logs.sheet;

import java.util.List;
import java.util.stream.Collectors;

/** Names from a file, on one line of a message. Whatever is cut is marked. */
final class NameList {
  private static final int MOST_NAMES = 200;
  private static final int LONGEST_NAME = 100;

  private NameList() {}

  static String of(List<String> names) {
    String shown =
        names.stream().limit(MOST_NAMES).map(NameList::shown).collect(Collectors.joining(", "));
    int more = names.size() - MOST_NAMES;
    return more > 0 ? "%s and %s more".formatted(shown, more) : shown;
  }

  private static String shown(String name) {
    String line = name.replace('\n', ' ');
    return line.length() > LONGEST_NAME ? line.substring(0, LONGEST_NAME) + "..." : line;
  }
}
