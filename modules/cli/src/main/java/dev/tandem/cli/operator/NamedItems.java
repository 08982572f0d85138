package dev.tandem.cli.operator;

import com.google.protobuf.Descriptors.FieldDescriptor;
import com.google.protobuf.Message;
import dev.tandem.api.Name;
import dev.tandem.files.UserError;
import dev.tandem.v1.Desk;
import java.util.List;
import java.util.Optional;

/** A desk's types or its bots, found by name in any letter case. */
record NamedItems(Desk.Builder desk, FieldDescriptor list) {
  static NamedItems types(Desk.Builder desk) {
    return new NamedItems(desk, Desk.getDescriptor().findFieldByNumber(Desk.TYPES_FIELD_NUMBER));
  }

  static NamedItems bots(Desk.Builder desk) {
    return new NamedItems(desk, Desk.getDescriptor().findFieldByNumber(Desk.BOTS_FIELD_NUMBER));
  }

  int indexOf(String name) {
    int index = names().indexOf(Name.of(name));
    if (index < 0) {
      String kind = list.getName().replaceFirst("s$", "");
      throw new UserError("the desk has no %s '%s'; it has %s".formatted(kind, name, names()));
    }
    return index;
  }

  Message.Builder get(String name) {
    return desk.getRepeatedFieldBuilder(list, indexOf(name));
  }

  Optional<Message.Builder> find(String name) {
    return names().contains(Name.of(name)) ? Optional.of(get(name)) : Optional.empty();
  }

  Message.Builder getOrAdd(String name) {
    if (find(name).isEmpty()) {
      desk.addRepeatedField(
          list, desk.newBuilderForField(list).setField(nameField(), name).build());
    }
    return get(name);
  }

  private List<Name> names() {
    return ((List<?>) desk.getField(list))
        .stream().map(item -> Name.of((String) ((Message) item).getField(nameField()))).toList();
  }

  private FieldDescriptor nameField() {
    return list.getMessageType().findFieldByName("name");
  }
}
