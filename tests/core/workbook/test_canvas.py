from core.workbook.canvas import ROW_HEIGHT, Canvas, Style


def test_a_hidden_columns_heading_does_not_make_its_row_tall():
    canvas = Canvas("Log", "Log", widths={0: 20, 1: 20}, hidden_columns={1})
    canvas.put(0, 1, "Meter reading", Style("heading"))
    canvas.finish()
    assert canvas.heights.get(0, ROW_HEIGHT) == ROW_HEIGHT
