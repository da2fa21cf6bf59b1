"use strict";
// Each cell carries its rank in its column, found exactly when the page was written. A cell without
// one is empty, and goes last in both directions.
for (const table of document.querySelectorAll("table")) {
  const body = table.tBodies[0];
  const rows = [...body.rows];
  const headers = [...table.tHead.rows[0].cells];
  headers.forEach((header, column) => header.addEventListener("click", () => {
    const direction = header.ariaSort === "ascending" ? -1 : 1;
    for (const other of headers) other.ariaSort = null;
    header.ariaSort = direction > 0 ? "ascending" : "descending";
    const ranked = rows.map(row => {
      const rank = row.cells[column].dataset.rank;
      return {row, key: rank === undefined ? rows.length : direction * rank};
    });
    body.replaceChildren();
    body.append(...ranked.sort((a, b) => a.key - b.key).map(({row}) => row));
  }));

  const filter = document.getElementById(table.id + "-filter");
  filter?.addEventListener("input", () => {
    const wanted = filter.value.trim().toLowerCase();
    for (const row of rows) {
      row.hidden = ![...row.cells].some(cell => cell.textContent.toLowerCase().includes(wanted));
    }
    const shown = rows.filter(row => !row.hidden).length;
    filter.nextElementSibling.value = wanted ? `${shown} of ${rows.length} rows` : "";
  });
}
