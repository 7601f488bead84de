package org.ensgd.report;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.util.Base64;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.apache.commons.codec.digest.DigestUtils;
import org.apache.commons.io.IOUtils;
import org.ensgd.report.text.Html;

/**
 * One HTML file that loads nothing: sections of text, and between them the ranking and the plots,
 * which its script draws from the data at its end.
 */
public final class ReportPage {
  private static final String PAGE = "org/ensgd/report/page/";
  private static final String UPLOT = "META-INF/resources/webjars/uplot/1.6.30/dist/uPlot";

  /** In {@code page/}. They share one scope, and the last starts the others. */
  private static final List<String> SCRIPTS =
      List.of(
          "dom",
          "data",
          "filter",
          "chart",
          "ranking",
          "details",
          "scatter",
          "curves",
          "heat",
          "parallel",
          "importance",
          "explorer",
          "live",
          "main");

  private final String title;
  private final Html header = new Html();
  private final Map<String, Html> above = new LinkedHashMap<>();
  private final Map<String, Html> below = new LinkedHashMap<>();
  private Map<String, Html> sections = above;

  ReportPage(String title) {
    this.title = title;
  }

  Html header() {
    return header;
  }

  public Html section(String heading) {
    return sections.computeIfAbsent(heading, unused -> new Html());
  }

  /** Puts the ranking and the plots here; further sections follow them. */
  void explorer() {
    sections = below;
  }

  /** Adds a section of fixed plots, unless there are none. */
  void figures(List<Plot> plots, String subtitle) {
    if (plots.isEmpty()) {
      return;
    }
    Html html = section("Figures").markup("<div class=\"plots\">");
    for (Plot plot : plots) {
      html.markup("\n<figure><div class=\"scroll\">");
      html.markup(SvgPlot.draw(plot, subtitle)).markup("</div>");
      html.element("figcaption", plot.caption()).markup("</figure>");
    }
    html.markup("</div>");
  }

  /**
   * Returns the whole page.
   *
   * @param data from {@link PageData}
   * @param live whether the page may ask its server for news
   * @param paths shortens the paths in the text
   */
  String html(String data, boolean live, ShortPaths paths) throws IOException {
    String script = script();
    Html page = new Html();
    page.markup(
        """
        <!DOCTYPE html>
        <html lang="en"><head><meta charset="utf-8">
        <meta name="viewport" content="width=device-width, initial-scale=1">
        <meta http-equiv="Content-Security-Policy" content="default-src 'none'; base-uri 'none';
        """);
    page.markup(live ? " connect-src 'self';" : "").markup(" script-src 'sha256-");
    page.markup(Base64.getEncoder().encodeToString(DigestUtils.sha256(script.getBytes(UTF_8))));
    page.markup("'; style-src 'unsafe-inline'; img-src data:\">\n");
    page.markup("<link rel=\"icon\" href=\"data:,\">\n").element("title", title);
    page.markup("\n<style>\n").markup(resource(UPLOT + ".min.css"));
    page.markup(resource(PAGE + "style.css")).markup("</style></head>\n");
    page.markup(live ? "<body data-live>" : "<body>").markup("<header id=\"top\">");
    page.element("h1", title).markup(paths.apply(header.toString())).markup("<nav>");
    above.keySet().forEach(heading -> link(page, heading));
    List.of("Ranking", "Plots").forEach(heading -> link(page, heading));
    below.keySet().forEach(heading -> link(page, heading));
    page.markup("</nav></header><main>\n");
    addSections(page, "above", above, paths);
    page.markup(resource(PAGE + "explorer.html"));
    addSections(page, "below", below, paths);
    page.markup("</main>\n<script type=\"text/plain\" id=\"data\">").markup(data);
    return page.markup("</script>\n<script>")
        .markup(script)
        .markup("</script></body></html>\n")
        .toString();
  }

  private static void link(Html page, String heading) {
    page.element("a href=\"#" + id(heading) + "\"", heading);
  }

  private static void addSections(Html page, String id, Map<String, Html> some, ShortPaths paths) {
    page.markup("<div id=\"").markup(id).markup("\">");
    some.forEach(
        (heading, html) ->
            page.markup("<section id=\"")
                .markup(id(heading))
                .markup("\">")
                .element("h2", heading)
                .markup(paths.apply(html.toString()))
                .markup("</section>\n"));
    page.markup("</div>\n");
  }

  private static String id(String heading) {
    return heading.toLowerCase(Locale.ROOT).replace(' ', '-');
  }

  private static String script() throws IOException {
    StringBuilder script = new StringBuilder(resource(UPLOT + ".iife.min.js"));
    script.append("(() => {\n'use strict';\n");
    for (String name : SCRIPTS) {
      script.append(resource(PAGE + "" + name + ".js"));
    }
    return script.append("})();\n").toString();
  }

  /** A browser drops carriage returns before it checks the script's hash. */
  private static String resource(String name) throws IOException {
    return IOUtils.resourceToString(name, UTF_8, ReportPage.class.getClassLoader())
        .replace("\r", "");
  }
}
