package dev.tandem.logs.reading;

import com.google.common.base.Strings;
import dev.tandem.logs.sheet.Column;
import dev.tandem.logs.sheet.Row;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;

/** The parts of a date or a time that an export may keep in columns of their own. */
enum DateParts {
  YEAR("year|yr|jahr|a[nñ]o|année|anno|jaar|år|rok|год|年"),
  MONTH("month|monat|m[eê]s|mois|mese|maand|månad|miesiąc|месяц|月"),
  DAY("day|tag|d[ií]a|jour|giorno|dag|dzień|день|日"),
  HOUR("hour|hr|stunde|hora|heure|ora|uur|timme|godzina|час|時"),
  MINUTE("minute|minuto|minuut|minut|minuta|минута|分");

  /** Matches the whole of a heading's words. */
  final String heading;

  DateParts(String words) {
    heading =
        "^(\\w+ )?(?<!of |per |week )(" + words + ")( (number|no|num|name|of month|of day))?$";
  }

  static Optional<DateParts> of(Column column) {
    String words = Guesses.words(column);
    return Stream.of(values()).filter(part -> words.matches(part.heading)).findFirst();
  }

  /** Writes a row's parts as one cell. They are in the order given, unless the headings say. */
  static Function<Row, String> joiner(List<Column> given, boolean timeAlone) {
    List<Column> columns =
        given.stream().allMatch(column -> of(column).isPresent())
            ? given.stream().sorted(Comparator.comparing(part -> of(part).orElseThrow())).toList()
            : given;
    return row -> {
      StringBuilder joined = new StringBuilder();
      int ofDate = timeAlone ? 3 : 0;
      int ofTime = 0;
      for (Column column : columns) {
        // A spreadsheet may write a year as it does any number: 2,027 or 2027.0.
        String part =
            row.peek(column)
                .replaceFirst("^([12])[., '’](\\d{3})$", "$1$2")
                .replaceFirst("^(\\d+)[.,]0+$", "$1");
        if (ofDate == 3 && part.matches("\\d\\d?")) {
          joined.append(ofTime++ == 0 ? ' ' : ':').append(Strings.padStart(part, 2, '0'));
        } else {
          joined.append(ofTime == 1 ? ":00 " : " ").append(part);
          ofDate = part.matches("\\d{1,4}|\\D+") ? Math.min(3, ofDate + 1) : 3;
          ofTime = 0;
        }
      }
      return joined.append(ofTime == 1 ? ":00" : "").toString().strip();
    };
  }
}
