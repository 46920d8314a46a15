"""Plan -> JSON, text, figures, workbook, HTML and calendar."""
