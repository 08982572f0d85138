package dev.tandem.contract;

import com.google.protobuf.Timestamp;
import dev.tandem.api.Name;
import dev.tandem.files.DeskLimits;
import java.time.Duration;
import java.time.Instant;

/** Reads single fields of a request, refusing by name any that is out of bounds. */
public final class FieldChecks {
  public static final int MAX_NAME = DeskLimits.MAX_NAME;

  /** The characters of a task's text that a desk reads. */
  public static final int TEXT_READ = DeskLimits.TEXT_READ;

  private static final int MAX_ID = 256;
  private static final double MAX_AMOUNT = 1e12;
  private static final Duration MAX_DURATION = Duration.ofDays(3650);

  private static final Instant LATEST = Instant.parse("2200-01-01T00:00:00Z");
  private static final int MAX_NANOS = 999_999_999;
  private static final int DEFAULT_PAGE = 100;
  private static final int MAX_PAGE = 1_000;

  private FieldChecks() {}

  /** The name of a desk, a type or a bot. */
  public static Name name(String field, String written) {
    if (written.length() > MAX_NAME) {
      throw Refusal.invalid(field, "must be at most " + MAX_NAME + " characters");
    }
    Name name = Name.of(written);
    String text = name.toString();
    if (text.isEmpty()) {
      throw Refusal.invalid(field, "is required");
    }
    for (int i = 0; i < text.length(); i++) {
      if (Character.isISOControl(text.charAt(i))) {
        throw Refusal.invalid(field, "must not contain control characters");
      }
    }
    return name;
  }

  /** Refuses a list that is too long. */
  public static void count(String field, int count, long limit) {
    if (count > limit) {
      throw Refusal.invalid(field, "must hold at most " + limit + " items, not " + count);
    }
  }

  /** The size of a page, with its default and its cap. */
  public static int pageSize(int asked) {
    if (asked < 0) {
      throw Refusal.invalid("page_size", "must not be negative");
    }
    return asked == 0 ? DEFAULT_PAGE : Math.min(asked, MAX_PAGE);
  }

  public static String id(String field, String id) {
    if (id.isEmpty()) {
      throw Refusal.invalid(field, "is required");
    }
    return optionalId(field, id);
  }

  public static String optionalId(String field, String id) {
    if (id.length() > MAX_ID) {
      throw Refusal.invalid(field, "must be at most " + MAX_ID + " characters");
    }
    return id;
  }

  /** A cost, a weight or the like. */
  public static double amount(String field, double value) {
    if (!(value >= 0 && value <= MAX_AMOUNT)) {
      throw Refusal.invalid(field, "must be a number from 0 to 1e12, not " + value);
    }
    return value + 0.0; // Turns -0 into 0.
  }

  public static long whole(String field, long value, long limit) {
    if (value < 0 || value > limit) {
      throw Refusal.invalid(field, "must be from 0 to " + limit + ", not " + value);
    }
    return value;
  }

  public static Duration duration(
      String field, com.google.protobuf.Duration value, Duration limit) {
    long seconds = value.getSeconds();
    int nanos = value.getNanos();
    if (seconds < 0 || nanos < 0 || nanos > MAX_NANOS) {
      throw Refusal.invalid(field, "must be a valid duration, and not negative");
    }
    Duration duration = Duration.ofSeconds(seconds, nanos);
    if (duration.compareTo(limit) > 0) {
      String most = limit.toDays() > 0 ? limit.toDays() + " days" : limit.toMinutes() + " minutes";
      throw Refusal.invalid(field, "must be at most " + most);
    }
    return duration;
  }

  public static Duration positiveDuration(String field, com.google.protobuf.Duration value) {
    Duration duration = duration(field, value, MAX_DURATION);
    if (duration.isZero()) {
      throw Refusal.invalid(field, "must be more than zero, or left out");
    }
    return duration;
  }

  public static Instant time(String field, Timestamp value) {
    long seconds = value.getSeconds();
    int nanos = value.getNanos();
    if (seconds < 0 || seconds >= LATEST.getEpochSecond() || nanos < 0 || nanos > MAX_NANOS) {
      throw Refusal.invalid(field, "must be a valid time in the years 1970 to 2199");
    }
    return Instant.ofEpochSecond(seconds, nanos);
  }
}
