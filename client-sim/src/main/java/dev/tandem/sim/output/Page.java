package dev.tandem.sim.output;

import dev.tandem.cli.Table;
import java.util.List;
import java.util.stream.IntStream;

/** An HTML report in one file, with no script and nothing to fetch. All it is given is text. */
public final class Page {
  private final String title;
  private final Markup body = new Markup();

  public Page(String title) {
    this.title = title;
  }

  /** What a reader should take away if they read nothing else. */
  public void lead(String text) {
    body.add("<p class=\"lead\">%s</p>", text);
  }

  public void heading(String text) {
    body.add("<h2>%s</h2>", text);
  }

  public void paragraph(String text) {
    body.add("<p>%s</p>", text);
  }

  /** What a reader must know to trust the figures. */
  public void cautions(List<String> cautions) {
    if (!cautions.isEmpty()) {
      Markup items = new Markup();
      cautions.forEach(caution -> items.add("<li>%s</li>", caution));
      body.add("<ul class=\"cautions\">%s</ul>", items);
    }
  }

  /** A link to another file of the report. */
  public void link(String path, String text) {
    body.add("<p><a href=\"%s\">%s</a></p>", path, text);
  }

  public void chart(Chart chart) {
    body.add("<figure>%s</figure>", chart.svg());
  }

  public void table(Table table) {
    body.add("%s", markup(table));
  }

  /** A table that is closed until the reader opens it. */
  public void foldedTable(String summary, Table table) {
    body.add("<details><summary>%s</summary>%s</details>", summary, markup(table));
  }

  String html() {
    Markup page = new Markup();
    page.add(
        """
        <!doctype html>
        <html lang="en">
        <head>
        <meta charset="utf-8">
        <meta name="viewport" content="width=device-width, initial-scale=1">
        <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
        <title>%1$s</title>
        <style>
        body { font: 16px/1.55 system-ui, sans-serif; color: #1f2933; background: #fff;
               max-width: 60rem; margin: 2.5rem auto; padding: 0 1.25rem; overflow-wrap: break-word }
        h1 { font-size: 1.7rem; line-height: 1.25 }
        h2 { font-size: 1.2rem; margin-top: 2.5rem; border-bottom: 1px solid #e4e7eb }
        .lead { font-size: 1.15rem; background: #eef6fb; border-left: 4px solid #0072b2; padding: .8rem 1rem }
        .cautions { background: #fff8e6; border-left: 4px solid #e69f00; padding: .7rem 1rem .7rem 2rem }
        figure { margin: 1.5rem 0; max-width: 52rem }
        .scroll { overflow-x: auto; margin: 1rem 0 }
        table { border-collapse: collapse; font-size: .9rem; font-variant-numeric: tabular-nums }
        th, td { padding: .35rem .7rem; text-align: left; border-bottom: 1px solid #e4e7eb }
        th { color: #52606d; vertical-align: bottom }
        td { white-space: nowrap }
        .figure { text-align: right }
        summary { cursor: pointer; padding: .2rem 0 }
        footer { margin-top: 3rem; color: #616e7c; font-size: .85rem }
        </style>
        </head>
        <body>
        <main>
        <h1>%1$s</h1>
        %2$s</main>
        <footer>Made by Tandem, after Montanari, Scarsini and Perchet, “Learning When to Automate”.
        The figures are in the JSON and CSV files beside this page.</footer>
        </body>
        </html>\
        """,
        title, body);
    return page.toString();
  }

  private static Markup markup(Table table) {
    List<String> classes =
        IntStream.range(0, table.headings().size())
            .mapToObj(column -> table.isNumeric(column) ? "figure" : "text")
            .toList();
    Markup rows = new Markup();
    addRow(rows, "th", table.headings(), classes);
    table.rows().forEach(row -> addRow(rows, "td", row, classes));
    Markup whole = new Markup();
    whole.add("<div class=\"scroll\"><table>%s</table></div>", rows);
    return whole;
  }

  private static void addRow(Markup rows, String tag, List<String> cells, List<String> classes) {
    Markup row = new Markup();
    for (int i = 0; i < cells.size(); i++) {
      row.add("<%1$s class=\"%2$s\">%3$s</%1$s>", tag, classes.get(i), cells.get(i));
    }
    rows.add("<tr>%s</tr>", row);
  }
}
