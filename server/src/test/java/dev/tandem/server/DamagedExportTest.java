package dev.tandem.server;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.common.io.Resources;
import com.google.protobuf.ByteString;
import com.google.protobuf.Descriptors.FieldDescriptor;
import com.google.protobuf.Message;
import com.google.protobuf.TextFormat;
import dev.tandem.contract.Refusal;
import dev.tandem.desk.saved.Saved;
import dev.tandem.server.wire.DeskArchive;
import dev.tandem.v1.DeleteDeskRequest;
import dev.tandem.v1.ListDecisionsRequest;
import io.grpc.Status;
import io.grpc.StatusRuntimeException;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** An exported file that was changed is refused, or gives a desk that works. */
class DamagedExportTest {
  private static final int TRIES = Integer.getInteger("tries", 60);

  @AutoClose private static final TestServer SERVER = new TestServer();

  @Test
  void everyCutAndEveryChangedByteIsRefused() throws IOException {
    ByteString whole = export();
    for (int at = 0; at < whole.size(); at++) {
      byte[] changed = whole.toByteArray();
      changed[at] ^= (byte) 0x80;
      for (ByteString damaged : List.of(whole.substring(0, at), ByteString.copyFrom(changed))) {
        assertThatThrownBy(() -> DeskArchive.read(damaged)).isInstanceOf(Refusal.class);
      }
    }
  }

  @Test
  void recordsWithARightChecksumAndOddValuesAreRefusedOrWork() throws Exception {
    List<Message> records = records();
    for (int seed = 0; seed < TRIES; seed++) {
      Random random = new Random(seed);
      List<Message> changed = new ArrayList<>(records);
      int at = random.nextInt(changed.size());
      StringBuilder change = new StringBuilder();
      changed.set(at, mutate(changed.get(at), random, change));
      try {
        importAndUse(changed);
      } catch (RuntimeException | AssertionError e) {
        throw new AssertionError("seed %s: %s".formatted(seed, change), e);
      }
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "totals {now: 9223372036854775807}",
        "totals {window_start: -9223372036854775808}",
        "totals {spend: nan}",
        "totals {restate_last: 5}",
        "totals {window_spent: inf}",
        "totals {wait_seconds: 1e19}",
        "types {settings {name: 'legal' backlog_weight: 1} work: nan}",
        "types {settings {name: 'billing' backlog_weight: 1} bots {name: 'fin' exposure: inf}}"
      })
  void aValueThatNoDeskCanHaveIsRefused(String facts) throws IOException {
    List<Message> records = records();
    records.add(TextFormat.parse(facts, Saved.Facts.class));

    assertThatThrownBy(() -> SERVER.importDesk(archive(records), "d"))
        .hasMessageStartingWith("INVALID_ARGUMENT: data: is damaged");
  }

  @Test
  void aTaskWhoseUpdatesAreMissingTakesTheNextOne() throws Exception {
    List<Message> records = new ArrayList<>();
    for (Message record : records()) {
      Saved.Facts.Builder facts = ((Saved.Facts) record).toBuilder();
      facts.getTasksBuilderList().forEach(Saved.Task.Builder::clearUpdates);
      records.add(facts.build());
    }

    assertThat(importAndUse(records)).isTrue();
  }

  private static ByteString archive(List<Message> records) throws IOException {
    ByteArrayOutputStream checkpoint = new ByteArrayOutputStream();
    for (Message facts : records) {
      facts.writeDelimitedTo(checkpoint);
    }
    return DeskArchive.write(ByteString.copyFrom(checkpoint.toByteArray()));
  }

  private static void assertFiguresAreFinite() {
    assertThat(SERVER.snapshot().toString()).doesNotContainPattern(": (NaN|-?Infinity)");
  }

  /** Answers whether the desk was taken. */
  private static boolean importAndUse(List<Message> records) throws Exception {
    try {
      SERVER.importDesk(archive(records), "d");
    } catch (StatusRuntimeException e) {
      assertThat(e.getStatus().getCode()).isEqualTo(Status.Code.INVALID_ARGUMENT);
      return false;
    }
    try {
      assertFiguresAreFinite();
      SERVER.admin().listDecisions(ListDecisionsRequest.newBuilder().setDesk("d").build());
      SERVER.decide("task {id: 'new' type: 'legal'} agent {id: 'bob'}");
      SERVER.observe("events {task_updated {task {id: 'moved'} status: TASK_STATUS_RESOLVED}}");
      boolean manual = SERVER.snapshot().getDesk().getManualClock();
      SERVER.decide("agent {id: 'cy'}" + (manual ? " time {seconds: 1800100000}" : ""));
      assertFiguresAreFinite();
      assertThat(SERVER.export("d")).isNotEmpty();
      return true;
    } finally {
      SERVER.admin().deleteDesk(DeleteDeskRequest.newBuilder().setDesk("d").build());
    }
  }

  /** Changes, drops or repeats one value somewhere in a message, and says which. */
  private static Message mutate(Message message, Random random, StringBuilder change) {
    List<FieldDescriptor> fields = new ArrayList<>(message.getDescriptorForType().getFields());
    // A field is chosen more often the more it holds.
    message
        .getAllFields()
        .forEach(
            (set, value) ->
                fields.addAll(
                    Collections.nCopies(value instanceof List<?> list ? 2 * list.size() : 1, set)));
    FieldDescriptor field = any(fields, random);
    change.append('.').append(field.getName());
    Message.Builder builder = message.toBuilder();
    if (!field.isRepeated()) {
      return builder.setField(field, other(message.getField(field), random, change)).build();
    }
    List<Object> values = new ArrayList<>((List<?>) message.getField(field));
    if (!values.isEmpty()) {
      int at = random.nextInt(values.size());
      switch (random.nextInt(8)) {
        case 0 -> values.remove(at);
        case 1 -> values.add(values.get(at));
        default -> values.set(at, other(values.get(at), random, change));
      }
    }
    return builder.setField(field, values).build();
  }

  private static Object other(Object value, Random random, StringBuilder change) {
    if (value instanceof Message message) {
      return mutate(message, random, change);
    }
    Object other = value;
    if (value instanceof Long) {
      other = any(List.of(0L, 1L, -1L, Long.MAX_VALUE, Long.MIN_VALUE), random);
    } else if (value instanceof Integer) {
      other = any(List.of(0, 1, 2, 3, -1, Integer.MAX_VALUE), random);
    } else if (value instanceof Double) {
      other = any(List.of(0.0, -1.0, 1e19, Double.NaN, Double.POSITIVE_INFINITY), random);
    } else if (value instanceof String) {
      other = any(List.of("", "legal", "ann", "\n"), random);
    } else if (value instanceof Boolean flag) {
      other = !flag;
    }
    change.append('=').append(other);
    return other;
  }

  private static <T> T any(List<T> choices, Random random) {
    return choices.get(random.nextInt(choices.size()));
  }

  private static List<Message> records() throws IOException {
    List<Message> records = new ArrayList<>();
    InputStream in = DeskArchive.read(export()).newInput();
    while (in.available() > 0) {
      records.add(Saved.Facts.parseDelimitedFrom(in));
    }
    return records;
  }

  private static ByteString export() throws IOException {
    return ByteString.copyFrom(
        Resources.toByteArray(Resources.getResource("format-2/desk.tandem")));
  }
}
