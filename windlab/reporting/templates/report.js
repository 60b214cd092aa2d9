// The page is whole without this. It adds sorting, and opens the part that a link points to.
function sortBy(head) {
  const table = head.closest("table");
  const sign = head.getAttribute("aria-sort") === "ascending" ? -1 : 1;
  const text = (row) => row.cells[head.cellIndex].textContent;
  const lacking = (row) => ["", "–"].includes(text(row));
  const order = head.classList.contains("number")
    ? (a, b) => parseFloat(a) - parseFloat(b) || a.localeCompare(b)
    : (a, b) => a.localeCompare(b, "en", { numeric: true });
  const rows = [...table.tBodies[0].rows];
  rows.sort((a, b) => lacking(a) - lacking(b) || sign * order(text(a), text(b)));
  table.tBodies[0].append(...rows);
  for (const other of head.parentNode.cells) other.removeAttribute("aria-sort");
  head.setAttribute("aria-sort", sign > 0 ? "ascending" : "descending");
}

for (const head of document.querySelectorAll("th")) {
  const button = document.createElement("button");
  button.append(...head.childNodes);
  head.append(button);
  head.addEventListener("click", () => sortBy(head));
}

for (const link of document.querySelectorAll("nav a")) {
  link.addEventListener("click", (event) => {
    // Inside MLflow's frame, following the link would leave the report.
    event.preventDefault();
    const part = document.querySelector(link.getAttribute("href"));
    part.open = true;
    part.scrollIntoView();
  });
}

addEventListener("beforeprint", () => {
  for (const part of document.querySelectorAll("details")) part.open = true;
});
