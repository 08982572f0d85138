package dev.tandem.pages;

import java.util.List;

/**
 * One large figure. The template {@code tiles} shows a list of them.
 *
 * @param against what the figure is measured against, or empty
 * @param bar how full its bar is, such as "40%", or empty for no bar
 * @param detail small print, which may have several lines
 */
public record Tile(
    String label, String value, String against, String bar, Tone tone, String detail) {

  public List<String> detailLines() {
    return detail.lines().toList();
  }
}
