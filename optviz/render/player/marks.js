// One mark as SVG.

import { addSvg, setAttributes } from "./dom.js";
import { arrowhead, markerShape, markers, polylines } from "./outline.js";
import { atFrame } from "./scene.js";

/** @import { Projection } from "./projection.js" */
/** @import { Mark, Style } from "./scene.js" */

/**
 * @typedef {object} Motion Between two frames; at rest, `t` is 1.
 * @property {number} from
 * @property {number} to
 * @property {number} t
 */

const BAR_WIDTH = 0.7;

export class MarkView {
  /**
   * @param {Mark} mark
   * @param {Style} style
   * @param {SVGElement} parent
   * @param {number} unit Pixels per nominal pixel.
   */
  constructor(mark, style, parent, unit) {
    this.mark = mark;
    this.style = style;
    this.unit = unit;
    this.group = addSvg("g", parent, { class: `ov-${mark.kind}`, "data-layer": mark.layer });
    const look = paint(mark.kind, style, unit);
    this.halo = mark.kind === "handle" && addSvg("path", this.group, { class: "ov-halo" });
    this.body = addSvg(mark.kind === "label" ? "text" : "path", this.group, look);
    this.head = mark.kind === "arrow" && addSvg("path", this.group, { fill: ink(style) });
    /** Where the mark's points were last drawn. */
    this.pixels = new Float64Array();
    /** @type {Float64Array | null} Where the pointer holds a handle. */
    this.held = null;
  }

  /** Whether the mark looks the same in every frame. */
  get fixed() {
    const { shapes, reveal, texts, kind } = this.mark;
    return shapes.length === 1 && !reveal && texts.length < 2 && kind !== "handle";
  }

  /**
   * @param {Projection} projection
   * @param {Motion} motion
   */
  draw(projection, motion) {
    const { mark, style, unit } = this;
    const { width, height } = projection;
    const { shape, opacity } = shapeDuring(mark, motion);
    const pixels = projection.pixels(this.held ?? shape);
    this.pixels = pixels;
    this.group.style.opacity = opacity < 1 ? `${opacity}` : "";
    if (mark.kind === "label") {
      this.drawLabel(motion.to, width);
    } else if (mark.kind === "points" || mark.kind === "handle") {
      this.body.setAttribute("d", markers(pixels, width, height, style.marker, style.size * unit));
      if (this.halo)
        this.halo.setAttribute("d", markers(pixels, width, height, "", (style.size + 7) * unit));
    } else {
      const outline = mark.kind === "bars" ? projection.pixels(bars(shape, mark.base)) : pixels;
      const closed = mark.kind === "region" || mark.kind === "bars";
      this.body.setAttribute("d", polylines(outline, width, height, closed));
      if (this.head) this.head.setAttribute("d", arrowhead(pixels, (3.2 * style.width + 4) * unit));
    }
  }

  /**
   * @param {number} frame
   * @param {number} width
   */
  drawLabel(frame, width) {
    const [x, y] = this.pixels;
    const shown = x >= 0 && x <= width && Math.abs(y) < 1e5;
    const words = shown ? atFrame(this.mark.texts, frame) : "";
    this.body.textContent = words;
    if (!shown) return;
    const angle = ((atFrame(this.mark.angles, frame) ?? 45) * Math.PI) / 180;
    const [east, north] = [Math.cos(angle), Math.sin(angle)];
    const half = 4 * words.length * this.unit;
    const middle = x + 11 * this.unit * east + (Math.abs(east) > 0.4 ? Math.sign(east) * half : 0);
    setAttributes(this.body, {
      x: Math.max(half, Math.min(width - half, middle)),
      y: y - (16 * north - 4.5) * this.unit,
    });
  }
}

/**
 * A small picture of a mark, for the legend.
 * @param {Element} parent
 * @param {string} kind
 * @param {Style} style
 */
export function addSample(parent, kind, style) {
  const svg = addSvg("svg", parent, { viewBox: "0 0 22 16", "aria-hidden": "true" });
  let d = "M1 8H21";
  if (kind === "region" || kind === "bars") d = "M2 3h18v10H2z";
  if (kind === "points" || kind === "handle") {
    d = `M11 8${markerShape(style.marker, Math.min(style.size, 5.5))}`;
  }
  addSvg("path", svg, { ...paint(kind, { ...style, fill: style.fill * 1.5 }, 1), d });
}

/** @param {Style} style */
function ink(style) {
  return `var(--ov-${style.color})`;
}

/**
 * @param {string} kind
 * @param {Style} style
 * @param {number} unit
 * @returns {Record<string, string | number>}
 */
function paint(kind, style, unit) {
  if (kind === "label") return { fill: ink(style) };
  const line = { stroke: ink(style), "stroke-width": style.width * unit, fill: "none" };
  if (kind === "points" || kind === "handle") {
    if (style.marker === "cross" || style.marker === "ring") return line;
    const rim = { stroke: "var(--ov-paper)", "stroke-width": style.size > 4 ? unit : 0 };
    return { ...rim, fill: ink(style), opacity: style.opacity };
  }
  const filled = kind === "region" || kind === "bars";
  return {
    ...line,
    "stroke-opacity": style.opacity,
    "stroke-dasharray": style.dash.map((length) => length * unit).join(" ") || "none",
    ...(filled ? { fill: ink(style), "fill-opacity": style.fill, "fill-rule": "evenodd" } : {}),
  };
}

/**
 * @param {Mark} mark
 * @param {Motion} motion
 */
function shapeDuring(mark, { from, to, t }) {
  const [before, after] = [atFrame(mark.shapes, from), atFrame(mark.shapes, to)];
  if (mark.reveal) {
    const count = mark.reveal[from] + (mark.reveal[to] - mark.reveal[from]) * t;
    return { shape: revealed(after, mark.kind === "path" ? count : Math.floor(count)), opacity: 1 };
  }
  if (t === 1 || before === after) return { shape: after, opacity: 1 };
  if (mark.glide && before.length === after.length) {
    return { shape: after.map((value, i) => before[i] + (value - before[i]) * t), opacity: 1 };
  }
  return { shape: after, opacity: 0.35 + 0.65 * t };
}

/**
 * The first `count` points; a fraction reaches part of the way to the next.
 * @param {Float64Array} shape
 * @param {number} count
 */
function revealed(shape, count) {
  const part = shape.slice(0, 2 * Math.ceil(count));
  const missing = Math.ceil(count) - count;
  if (missing && part.length > 2) {
    for (const i of [part.length - 2, part.length - 1])
      part[i] += (part[i - 2] - part[i]) * missing;
  }
  return part;
}

/**
 * @param {Float64Array} tops
 * @param {number} base
 */
function bars(tops, base) {
  const corners = [];
  for (let i = 0; i < tops.length; i += 2) {
    const [left, right, y] = [tops[i] - BAR_WIDTH / 2, tops[i] + BAR_WIDTH / 2, tops[i + 1]];
    corners.push(left, base, right, base, right, y, left, y, Number.NaN, Number.NaN);
  }
  return Float64Array.from(corners);
}
