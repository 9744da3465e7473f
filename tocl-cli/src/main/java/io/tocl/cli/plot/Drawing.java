package io.tocl.cli.plot;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.tocl.cli.bench.Spread;
import io.tocl.cli.process.Failure;
import io.tocl.cli.text.Units;
import java.awt.BasicStroke;
import java.awt.Color;
import java.awt.Dimension;
import java.awt.Font;
import java.awt.font.FontRenderContext;
import java.awt.geom.Rectangle2D;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.StringWriter;
import java.util.List;
import java.util.stream.Stream;
import javax.xml.parsers.DocumentBuilderFactory;
import javax.xml.parsers.ParserConfigurationException;
import org.apache.batik.svggen.SVGGeneratorContext;
import org.apache.batik.svggen.SVGGraphics2D;
import org.jfree.chart.ChartUtils;
import org.jfree.chart.JFreeChart;
import org.jfree.chart.axis.AxisLocation;
import org.jfree.chart.axis.CategoryAxis;
import org.jfree.chart.axis.ValueAxis;
import org.jfree.chart.labels.ItemLabelAnchor;
import org.jfree.chart.labels.ItemLabelPosition;
import org.jfree.chart.labels.StandardCategoryItemLabelGenerator;
import org.jfree.chart.plot.CategoryPlot;
import org.jfree.chart.plot.Plot;
import org.jfree.chart.plot.PlotOrientation;
import org.jfree.chart.plot.ValueMarker;
import org.jfree.chart.plot.XYPlot;
import org.jfree.chart.renderer.category.BarRenderer;
import org.jfree.chart.renderer.category.StandardBarPainter;
import org.jfree.chart.renderer.xy.DeviationRenderer;
import org.jfree.chart.text.TextUtils;
import org.jfree.chart.title.TextTitle;
import org.jfree.chart.ui.RectangleAnchor;
import org.jfree.chart.ui.RectangleInsets;
import org.jfree.chart.ui.TextAnchor;
import org.jfree.data.category.CategoryDataset;
import org.jfree.data.category.DefaultCategoryDataset;
import org.jfree.data.xy.YIntervalSeries;
import org.jfree.data.xy.YIntervalSeriesCollection;
import org.w3c.dom.Element;

/** Draws a {@link Chart} with JFreeChart. A line is the median, and the band around it the spread. */
final class Drawing {
    private static final int WIDTH = 900;
    private static final int LINES_HEIGHT = 520;
    private static final int BAR_HEIGHT = 40;
    private static final int AROUND_BARS_HEIGHT = 150;
    private static final int PNG_SCALE = 2;
    private static final int MOST_MARKED_POINTS = 24;
    private static final int MOST_NAME_CHARS = 90;
    private static final int MOST_NOTE_CHARS = 240;
    private static final Color GRID = new Color(0xdddddd);

    /** From the palette of Okabe and Ito, which colour-blind readers can tell apart. */
    private static final List<Color> COLORS = Stream.of(
                    0x0072b2, 0xd55e00, 0x009e73, 0xcc79a7, 0xe69f00, 0x000000, 0x56b4e9)
            .map(Color::new)
            .toList();

    static {
        // Otherwise the label of a vertical axis becomes outlines in SVG, which nobody can search or edit.
        TextUtils.setUseDrawRotatedStringWorkaround(false);
    }

    private Drawing() {}

    /** A name in a legend. Two may read the same. */
    private record Key(int index, String name) implements Comparable<Key> {
        @Override
        public int compareTo(Key other) {
            return Integer.compare(index, other.index);
        }

        @Override
        public String toString() {
            return shorten(name, MOST_NAME_CHARS);
        }
    }

    static void requireFonts() {
        try {
            Axes.TEXT.getStringBounds("0", new FontRenderContext(null, true, true));
        } catch (RuntimeException | LinkageError | InternalError e) {
            throw new Failure("drawing needs fonts; Debian has them in fontconfig and fonts-dejavu-core", e);
        }
    }

    static byte[] png(Chart chart) {
        try {
            ByteArrayOutputStream bytes = new ByteArrayOutputStream();
            ChartUtils.writeScaledChartAsPNG(bytes, compose(chart), WIDTH, height(chart), PNG_SCALE, PNG_SCALE);
            return bytes.toByteArray();
        } catch (IOException e) {
            throw new Failure("cannot draw '" + chart.title() + "': " + e, e);
        }
    }

    static byte[] svg(Chart chart) {
        try {
            SVGGeneratorContext context = SVGGeneratorContext.createDefault(DocumentBuilderFactory.newDefaultInstance()
                    .newDocumentBuilder()
                    .newDocument());
            context.setComment(null);
            context.setPrecision(2);
            SVGGraphics2D canvas = new SVGGraphics2D(context, false);
            canvas.setSVGCanvasSize(new Dimension(WIDTH, height(chart)));
            compose(chart).draw(canvas, new Rectangle2D.Double(0, 0, WIDTH, height(chart)));
            Element root = canvas.getRoot();
            root.setAttribute("viewBox", "0 0 " + WIDTH + " " + height(chart));
            StringWriter text = new StringWriter();
            canvas.stream(root, text, false, false);
            // The document type would send a reader to the network.
            return text.toString().replaceFirst("(?s)<!DOCTYPE.*?>", "").getBytes(UTF_8);
        } catch (IOException | ParserConfigurationException e) {
            throw new Failure("cannot draw '" + chart.title() + "': " + e, e);
        }
    }

    private static int height(Chart chart) {
        return chart.across() == null
                ? AROUND_BARS_HEIGHT + BAR_HEIGHT * chart.series().size()
                : LINES_HEIGHT;
    }

    private static JFreeChart compose(Chart chart) {
        String across = chart.across();
        Plot plot = across == null ? bars(chart) : lines(chart, across);
        plot.setOutlineVisible(false);
        JFreeChart whole = new JFreeChart(
                shorten(chart.title(), MOST_NAME_CHARS), Axes.TEXT.deriveFont(Font.BOLD, 18), plot, across != null);
        whole.addSubtitle(new TextTitle(shorten(chart.note(), MOST_NOTE_CHARS), Axes.TEXT));
        whole.setBackgroundPaint(Color.WHITE);
        whole.setPadding(new RectangleInsets(10, 10, 10, 24));
        if (across != null) {
            whole.getLegend().setItemFont(Axes.TEXT);
            whole.getLegend().setItemLabelPadding(new RectangleInsets(2, 4, 2, 18));
        }
        return whole;
    }

    private static Plot lines(Chart chart, String name) {
        Axes.Across across = Axes.across(chart, name);
        YIntervalSeriesCollection data = new YIntervalSeriesCollection();
        DeviationRenderer renderer = new DeviationRenderer(true, true);
        renderer.setAlpha(0.15f);
        for (int i = 0; i < chart.series().size(); i++) {
            Chart.Series one = chart.series().get(i);
            YIntervalSeries line = new YIntervalSeries(new Key(i, one.name()));
            for (Chart.Point point : one.points()) {
                Spread value = point.value();
                line.add(across.place().applyAsDouble(point.at()), value.median(), value.min(), value.max());
            }
            data.addSeries(line);
            renderer.setSeriesPaint(i, COLORS.get(i % COLORS.size()));
            renderer.setSeriesFillPaint(i, COLORS.get(i % COLORS.size()));
            renderer.setSeriesStroke(i, stroke(2, 4 * (i / COLORS.size())));
            renderer.setSeriesShapesVisible(i, one.points().size() <= MOST_MARKED_POINTS);
        }
        XYPlot plot = new XYPlot(data, across.axis(), Axes.values(chart), renderer);
        plot.setDomainGridlinePaint(GRID);
        plot.setRangeGridlinePaint(GRID);
        chart.marks().forEach((label, at) -> {
            ValueMarker marker = new ValueMarker(at, Color.DARK_GRAY, stroke(1, 5));
            marker.setLabel(label);
            marker.setLabelFont(Axes.TEXT);
            marker.setLabelBackgroundColor(Color.WHITE);
            marker.setLabelAnchor(RectangleAnchor.TOP_RIGHT);
            marker.setLabelTextAnchor(TextAnchor.TOP_LEFT);
            plot.addDomainMarker(marker);
            plot.getRangeAxis().setUpperMargin(0.15);
        });
        return plot;
    }

    private static Plot bars(Chart chart) {
        DefaultCategoryDataset data = new DefaultCategoryDataset();
        List<Spread> values = chart.points().map(Chart.Point::value).toList();
        for (int i = 0; i < values.size(); i++) {
            data.addValue(
                    values.get(i).median(), "", new Key(i, chart.series().get(i).name()));
        }
        BarRenderer renderer = new BarRenderer();
        renderer.setBarPainter(new StandardBarPainter());
        renderer.setShadowVisible(false);
        renderer.setSeriesPaint(0, COLORS.getFirst());
        renderer.setDefaultItemLabelsVisible(true);
        renderer.setDefaultItemLabelFont(Axes.TEXT);
        ItemLabelPosition beside = new ItemLabelPosition(ItemLabelAnchor.OUTSIDE3, TextAnchor.CENTER_LEFT);
        renderer.setDefaultPositiveItemLabelPosition(beside);
        renderer.setDefaultNegativeItemLabelPosition(beside);
        renderer.setDefaultItemLabelGenerator(new StandardCategoryItemLabelGenerator() {
            private static final long serialVersionUID = 1;

            @Override
            public String generateLabel(CategoryDataset dataset, int row, int column) {
                Spread value = values.get(column);
                return Units.figure(value.median()) + (value.min() < value.max() ? "  (" + value.range() + ")" : "");
            }
        });
        CategoryAxis names = Axes.styled(new CategoryAxis());
        names.setMaximumCategoryLabelLines(2);
        names.setMaximumCategoryLabelWidthRatio(0.4f);
        ValueAxis scale = Axes.values(chart);
        // Room for the label of the longest bar.
        double least =
                Math.min(0, values.stream().mapToDouble(Spread::median).min().orElseThrow());
        double most =
                Math.max(0, values.stream().mapToDouble(Spread::median).max().orElseThrow());
        scale.setRange(least, most + (most > least ? 0.55 * (most - least) : 1));
        CategoryPlot plot = new CategoryPlot(data, names, scale, renderer);
        plot.setOrientation(PlotOrientation.HORIZONTAL);
        plot.setRangeAxisLocation(AxisLocation.BOTTOM_OR_LEFT);
        plot.setRangeGridlinePaint(GRID);
        return plot;
    }

    private static BasicStroke stroke(float width, int dash) {
        float[] pattern = dash == 0 ? null : new float[] {dash, 4};
        return new BasicStroke(width, BasicStroke.CAP_BUTT, BasicStroke.JOIN_ROUND, 1, pattern, 0);
    }

    /** The middle goes, since names that start alike differ at their end. */
    private static String shorten(String text, int mostChars) {
        return Axes.text(
                text.length() <= mostChars
                        ? text
                        : text.substring(0, mostChars / 2) + "…" + text.substring(text.length() - mostChars / 2));
    }
}
