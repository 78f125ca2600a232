// A point of a chart opens its own page. The tables lead to the same pages by keyboard.
document.addEventListener("click", (event) => {
  const point = event.target.closest?.("[data-opens] [data-item]");
  if (point) location.assign(`${point.closest("[data-opens]").dataset.opens}${point.dataset.item}/`);
});
