package org.tandemopt.cli.report;

import java.util.BitSet;
import org.tandemopt.Problem;
import org.tandemopt.Sparsity;
import org.tandemopt.cli.io.Numbers;

/** The pattern of [H Jᵀ; J 0] in the user's order, on a grid whose size does not grow with the problem's. */
final class KktPicture {
    private static final int MOST_CELLS = 160;

    private final int order;
    private final int cells;

    private KktPicture(Problem problem) {
        order = Math.max(1, problem.variableCount() + problem.rowCount());
        cells = Math.min(order, MOST_CELLS);
    }

    static String html(Problem problem) {
        KktPicture picture = new KktPicture(problem);
        int side = picture.cells;
        String border = Numbers.fixed((double) side * problem.variableCount() / picture.order, 2);
        String scale = side == picture.order
                ? ""
                : " A cell spans about " + Numbers.count(Math.round((double) picture.order / side), "row") + ".";
        return "<svg class=\"pattern\" viewBox=\"0 0 " + side + " " + side
                + "\" role=\"img\" shape-rendering=\"crispEdges\"><title>KKT pattern</title>"
                + picture.layer("hessian", problem.hessianPattern(), 0)
                + picture.layer("jacobian", problem.jacobianPattern(), problem.variableCount())
                + "<path class=\"border\" d=\"M0 " + border + "H" + side + "M" + border + " 0V" + side + "\"/></svg>\n"
                + "<p>Variables, then rows: the <b class=\"hessian\">Hessian</b> and the <b class=\"jacobian\">Jacobian</b>."
                + scale + "</p>";
    }

    private String layer(String name, Sparsity pattern, int firstRow) {
        BitSet filled = new BitSet();
        for (int k = 0; k < pattern.size(); k++) {
            int row = cell(firstRow + pattern.row(k));
            int column = cell(pattern.column(k));
            filled.set(bit(row, column));
            filled.set(bit(column, row));
        }
        StringBuilder path = new StringBuilder("<path class=\"" + name + "\" d=\"");
        int start = filled.nextSetBit(0);
        while (start >= 0) {
            int length = filled.nextClearBit(start) - start;
            path.append("M" + start % (cells + 1) + " " + start / (cells + 1) + "h" + length + "v1h-" + length + "z");
            start = filled.nextSetBit(start + length);
        }
        return path.append("\"/>").toString();
    }

    private int cell(int index) {
        return (int) ((long) index * cells / order);
    }

    /** A spare bit after each row ends every run there. */
    private int bit(int row, int column) {
        return row * (cells + 1) + column;
    }
}
