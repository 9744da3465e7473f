package io.tocl.cli.plot;

import io.tocl.cli.bench.Result;
import java.util.Base64;
import java.util.List;

/** The HTML report. It needs no other file and runs no script; each chart is an image within it. */
final class Page {
    private static final String HEAD = """
            <!DOCTYPE html>
            <html lang="en">
            <meta charset="utf-8">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <meta http-equiv="Content-Security-Policy" content="default-src 'none'; img-src data:; style-src 'unsafe-inline'">
            <style>
            body { font: 16px/1.5 sans-serif; color: #222; background: #fff; max-width: 900px; margin: 2em auto; padding: 0 1em }
            img { display: block; max-width: 100%; margin: 2em 0 }
            h1, h3, dd { overflow-wrap: anywhere }
            dl { display: grid; grid-template-columns: max-content 1fr; gap: 0 1em }
            dt { color: #666 }
            dd { margin: 0 }
            details { overflow-x: auto }
            table { border-collapse: collapse; font-size: 14px }
            th, td { text-align: left; white-space: nowrap; padding: 2px 12px 2px 0; border-bottom: 1px solid #ddd }
            </style>
            """;

    private final StringBuilder html = new StringBuilder(HEAD);

    private Page() {}

    static String of(String title, List<Chart> charts, List<Source> sources) {
        Page page = new Page();
        page.element("title", title);
        page.element("h1", title);
        page.element(
                "p",
                "Lines and bars are the medians of the rounds. Bands and brackets go from the lowest round to the highest.");
        charts.forEach(page::image);
        page.element("h2", "Figures, and how they were measured");
        sources.forEach(page::source);
        return page.html.append("</html>\n").toString();
    }

    private void image(Chart chart) {
        html.append("<img alt=\"")
                .append(escape(chart.title() + "; " + chart.note()))
                .append("\" src=\"data:image/svg+xml;base64,")
                .append(Base64.getEncoder().encodeToString(Drawing.svg(chart)))
                .append("\">\n");
    }

    private void source(Source source) {
        element("h3", String.valueOf(source.file().getFileName()));
        html.append("<dl>");
        source.facts().forEach((name, value) -> {
            if (!value.isEmpty()) {
                element("dt", name);
                element("dd", value);
            }
        });
        html.append("</dl>\n<details>");
        element("summary", "All figures (" + source.results().size() + ")");
        html.append("<table>");
        String cell = "th";
        for (List<String> row : Result.table(source.results(), true).cells()) {
            html.append("<tr>");
            for (String text : row) {
                element(cell, text);
            }
            cell = "td";
        }
        html.append("</table></details>\n");
    }

    private void element(String name, String text) {
        html.append("<" + name + ">" + escape(text) + "</" + name + ">\n");
    }

    private static String escape(String text) {
        return Axes.text(text)
                .replace("&", "&amp;")
                .replace("<", "&lt;")
                .replace(">", "&gt;")
                .replace("\"", "&quot;");
    }
}
