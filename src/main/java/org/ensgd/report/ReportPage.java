package org.ensgd.report;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import org.ensgd.report.text.Html;

/** One HTML page in sections, with its plots. It holds no script and loads nothing. */
public final class ReportPage {
  private final String title;
  private final String plotSubtitle;
  private final Map<String, Html> sections = new LinkedHashMap<>();
  private final Map<String, String> plots = new LinkedHashMap<>();

  ReportPage(String title, String plotSubtitle) {
    this.title = title;
    this.plotSubtitle = plotSubtitle;
  }

  public Html section(String heading) {
    return sections.computeIfAbsent(heading, unused -> new Html());
  }

  /** Adds a section of plots, unless there are none. */
  void plots(String heading, List<Plot> some) {
    if (some.isEmpty()) {
      return;
    }
    Html html = section(heading).markup("<div class=\"plots\">");
    for (Plot plot : some) {
      String file = plot.name() + ".svg";
      for (int copy = 2; plots.containsKey(file); copy++) {
        file = plot.name() + "-" + copy + ".svg";
      }
      String svg = SvgPlots.draw(plot, "plot" + plots.size(), plotSubtitle);
      plots.put(file, svg);
      html.markup("\n<figure>" + svg).element("figcaption", plot.caption()).markup("</figure>");
    }
    html.markup("</div>");
  }

  /** Returns each plot's SVG by its file's name. */
  Map<String, String> plotFiles() {
    return plots;
  }

  String html(List<String> introduction) throws IOException {
    Html page = new Html();
    page.markup(
        """
        <!DOCTYPE html>
        <html lang="en"><head><meta charset="utf-8">
        <meta name="viewport" content="width=device-width, initial-scale=1">
        <meta http-equiv="Content-Security-Policy"
          content="default-src 'none'; style-src 'unsafe-inline'; img-src data:">
        <link rel="icon" href="data:,">
        """);
    page.element("title", title)
        .markup("\n<style>\n" + style() + "</style></head>\n<body><header>");
    page.element("h1", title);
    introduction.forEach(line -> page.element("p", line));
    page.markup("<nav>");
    sections.keySet().forEach(heading -> page.element("a href=\"#" + id(heading) + "\"", heading));
    page.markup("</nav></header><main>\n");
    sections.forEach(
        (heading, html) ->
            page.markup("<section id=\"" + id(heading) + "\">")
                .element("h2", heading)
                .markup(html + "</section>\n"));
    return page.markup("</main></body></html>\n").toString();
  }

  private static String id(String heading) {
    return heading.toLowerCase(Locale.ROOT).replaceAll("[^a-z]+", "-");
  }

  private static String style() throws IOException {
    try (InputStream in = ReportPage.class.getResourceAsStream("report.css")) {
      return new String(Objects.requireNonNull(in).readAllBytes(), UTF_8);
    }
  }
}
