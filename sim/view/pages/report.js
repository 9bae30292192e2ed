// Gives each figure of the report buttons that save it, and the numbers in its metadata.
"use strict";

const PNG_SCALE = 3;

/** @param {SVGSVGElement} figure */
function svgText(figure) {
  return new XMLSerializer().serializeToString(figure);
}

/** @param {SVGSVGElement} figure @returns {Promise<Blob | null>} */
async function png(figure) {
  const image = new Image();
  image.src = `data:image/svg+xml,${encodeURIComponent(svgText(figure))}`;
  await image.decode();
  const canvas = document.createElement("canvas");
  canvas.width = PNG_SCALE * figure.viewBox.baseVal.width;
  canvas.height = PNG_SCALE * figure.viewBox.baseVal.height;
  const context = /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"));
  context.drawImage(image, 0, 0, canvas.width, canvas.height);
  return new Promise(resolve => canvas.toBlob(resolve));
}

/** @param {Blob | null} content @param {string} name */
function save(content, name) {
  if (content !== null) {
    const link = document.createElement("a");
    link.href = URL.createObjectURL(content);
    link.download = name;
    link.click();
  }
}

/**
 * The settings that set a figure apart from others on the page, such as "m = 9".
 * @param {SVGSVGElement} figure
 */
function ownSettings(figure) {
  const settingsOf = (/** @type {Element | null} */ fold) => {
    const title = fold && fold.querySelector("summary b");
    return (title && title.textContent || "").split(", ");
  };
  const folds = Array.from(document.querySelectorAll("details"), settingsOf);
  return settingsOf(figure.closest("details"))
    .filter(setting => folds.some(others => !others.includes(setting)));
}

/** @param {SVGSVGElement} figure @param {number} index */
function addButtons(figure, index) {
  const title = figure.children[0].textContent || "figure";
  const stem = [index + 1, title.slice(0, 80), ...ownSettings(figure)].join("-").toLowerCase()
    .replace(/[^a-z0-9_.]+/g, "-").slice(0, 200);
  const numbers = figure.querySelector("metadata");
  /** @type {[string, () => Promise<Blob | null>][]} */
  const forms = [
    ["SVG", async () => new Blob([svgText(figure)], {type: "image/svg+xml"})],
    ["PNG", () => png(figure)],
  ];
  if (numbers !== null) {
    // The byte-order mark tells a spreadsheet that this is UTF-8.
    const text = `\ufeff${numbers.textContent}`;
    forms.push(["CSV", async () => new Blob([text], {type: "text/csv"})]);
  }
  const caption = document.createElement("figcaption");
  caption.append("Save as");
  for (const [form, make] of forms) {
    const button = document.createElement("button");
    button.textContent = form;
    button.setAttribute("aria-label", `Save as ${form}: ${title}`);
    button.onclick = async () => save(await make(), `${stem}.${form.toLowerCase()}`);
    caption.append(button);
  }
  const frame = document.createElement("figure");
  figure.replaceWith(frame);
  frame.append(figure, caption);
}

document.querySelectorAll("svg").forEach(addButtons);
