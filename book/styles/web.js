// Tooltips: each mark of a chart carries its values in data-tip.
document.addEventListener("DOMContentLoaded", () => {
  const tip = Object.assign(document.createElement("div"), { className: "chart-tip", hidden: true });
  document.body.append(tip);
  const follow = (event) => {
    const mark = event.target.closest?.(".chart [data-tip]");
    tip.hidden = !mark;
    if (!mark) return;
    tip.textContent = [...new Set(mark.dataset.tip.split("; "))].join("\n");
    tip.style.left = `${Math.min(event.clientX + 12, window.innerWidth - tip.offsetWidth - 4)}px`;
    tip.style.top = `${event.clientY + 14}px`;
  };
  document.addEventListener("pointermove", follow);
  document.addEventListener("pointerdown", follow);
});
