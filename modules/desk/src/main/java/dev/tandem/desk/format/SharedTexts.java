package dev.tandem.desk.format;

import dev.tandem.api.Name;
import dev.tandem.desk.state.DeskState;
import dev.tandem.desk.state.TypeState;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The texts that the records of one message share, each by its position from 1. 0 is none. */
final class SharedTexts {

  private final List<String> texts;
  private final Map<String, Integer> positions = new HashMap<>();
  private final Map<Integer, Name> names = new HashMap<>();

  /** For writing. */
  SharedTexts() {
    this.texts = new ArrayList<>();
  }

  /** For reading. Interned, or each journal entry would leave its own copy of every reason. */
  SharedTexts(List<String> saved) {
    this.texts = saved.stream().map(String::intern).toList();
  }

  List<String> all() {
    return texts;
  }

  int add(@Nullable Name name) {
    return name == null ? 0 : add(name.toString());
  }

  int add(String text) {
    if (text.isEmpty()) {
      return 0;
    }
    Integer known = positions.get(text);
    if (known != null) {
      return known;
    }
    texts.add(text);
    positions.put(text, texts.size());
    return texts.size();
  }

  String text(int position) {
    return position == 0 ? "" : texts.get(position - 1);
  }

  @Nullable Name name(int position) {
    return position == 0
        ? null
        : names.computeIfAbsent(position, unused -> Name.of(text(position)));
  }

  TypeState type(int position, DeskState desk) {
    return Objects.requireNonNull(
        desk.types.find(Objects.requireNonNull(name(position))), "unknown type");
  }
}
