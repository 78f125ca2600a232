// Small comforts. The pages are rendered by the server.

const menuButton = document.querySelector(".menu-button");
menuButton?.addEventListener("click", () => {
  menuButton.setAttribute("aria-expanded", document.querySelector(".sidebar").classList.toggle("open"));
});

// A link to a field or to a step of a worksheet unfolds its section.
function revealTarget() {
  const target = document.getElementById(location.hash.slice(1));
  if (!target) return;
  target.closest("details")?.setAttribute("open", "");
  if (target.matches(".field, .step")) {
    target.scrollIntoView({ block: "center" });
    target.querySelector("input, select, textarea")?.focus({ preventScroll: true });
  }
}
addEventListener("hashchange", revealTarget);
// After the browser's own jump to the fragment, which would take the focus away.
addEventListener("load", () => {
  const errors = document.querySelector("[data-errors]");
  if (errors) errors.focus();
  else revealTarget();
});

document.querySelector("[data-add-row]")?.addEventListener("click", () => {
  const total = document.querySelector("[name=form-TOTAL_FORMS]");
  const rows = document.querySelector("[data-rows]");
  const blank = document.querySelector("[data-blank-row]").innerHTML;
  rows.insertAdjacentHTML("beforeend", blank.replaceAll("__prefix__", total.value));
  total.value = Number(total.value) + 1;
  rows.lastElementChild.querySelector("input[type=text]").focus();
});

// A double click must not send a form twice.
addEventListener("submit", (event) => {
  const form = event.target;
  if (form.method !== "post") return;
  if (form.dataset.sent) event.preventDefault();
  form.dataset.sent = "yes";
  setTimeout(() => delete form.dataset.sent, 3000);
});
