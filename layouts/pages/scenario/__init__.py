"""The scenario page, a module a tab. In: an outcome and those beside it. Out: components, a workbook and a report."""
