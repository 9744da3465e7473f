package io.tocl.cli.text;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Text in aligned columns, under a line of headings. A column with nothing under its heading is left out. */
public final class Table {
    private static final int GAP = 2;

    private final List<List<String>> rows = new ArrayList<>();
    private final int[] widths;
    private final boolean[] used;

    /** Makes one with no rows yet. */
    public Table(List<String> headings) {
        widths = new int[headings.size()];
        used = new boolean[headings.size()];
        add(headings);
    }

    /** Keeps text on one line, and keeps it from steering the terminal or reversing what follows. */
    public static String printable(String text) {
        return text.replaceAll("[\\p{Cc}\\p{Zl}\\p{Zp}\\x{202A}-\\x{202E}\\x{2066}-\\x{2069}]", "?");
    }

    /** Adds a row, with one cell for each heading. */
    public void add(List<String> cells) {
        List<String> row = cells.stream().map(Table::printable).toList();
        for (int column = 0; column < widths.length; column++) {
            widths[column] = Math.max(widths[column], row.get(column).length());
            used[column] |= !rows.isEmpty() && !row.get(column).isEmpty();
        }
        rows.add(row);
    }

    /** Returns the headings and then each row, without the columns that are left out. */
    public List<List<String>> cells() {
        return rows.stream()
                .map(row -> usedColumns().mapToObj(row::get).toList())
                .toList();
    }

    /** Returns the table as lines of text. */
    public List<String> lines() {
        return rows.stream()
                .map(row -> usedColumns()
                        .mapToObj(column -> row.get(column)
                                + " ".repeat(widths[column] - row.get(column).length() + GAP))
                        .collect(Collectors.joining())
                        .stripTrailing())
                .toList();
    }

    /** Prints the table on standard output. */
    public void print() {
        lines().forEach(System.out::println);
    }

    private IntStream usedColumns() {
        return IntStream.range(0, widths.length).filter(column -> used[column]);
    }
}
