// Which frame shows, and the motion from one to the next.

/** @import { Motion } from "./marks.js" */

const LONGEST_GLIDE = 550;

export class Clock {
  /**
   * @param {(motion: Motion) => void} draw
   * @param {() => void} changed Called when the frame or `playing` changes.
   */
  constructor(draw, changed) {
    this.draw = draw;
    this.changed = changed;
    this.frame = 0;
    this.last = 0;
    this.pace = 1;
    this.speed = 1;
    this.playing = false;
    this.request = 0;
  }

  /** @param {number} frame */
  jump(frame) {
    this.stop();
    this.frame = Math.max(0, Math.min(this.last, frame));
    this.draw({ from: this.frame, to: this.frame, t: 1 });
    this.changed();
  }

  /** @param {number} by */
  step(by) {
    this.stop();
    this.glide(Math.max(0, Math.min(this.last, this.frame + by)));
  }

  toggle() {
    if (this.playing || !this.last) return this.jump(this.frame);
    this.playing = true;
    this.glide(this.frame < this.last ? this.frame + 1 : 0);
  }

  stop() {
    this.playing = false;
    cancelAnimationFrame(this.request);
  }

  /** @param {number} to */
  glide(to) {
    cancelAnimationFrame(this.request);
    const [from, began] = [this.frame, performance.now()];
    const still = Math.abs(to - from) > 1 || matchMedia("(prefers-reduced-motion: reduce)").matches;
    this.frame = to;
    this.changed();
    const tick = () => {
      const elapsed = (performance.now() - began) * this.speed;
      const duration = Math.min(LONGEST_GLIDE, 1000 * this.pace);
      const part = still ? 1 : Math.min(1, elapsed / duration);
      // Frames that follow with no pause form one sweep, which easing would make jerky.
      const t = duration < LONGEST_GLIDE ? part : part * part * (3 - 2 * part);
      if (!arrived) this.draw({ from, to, t });
      arrived = part === 1;
      if (!arrived || (this.playing && to < this.last && elapsed < 1000 * this.pace)) {
        this.request = requestAnimationFrame(tick);
      } else if (this.playing) {
        if (to < this.last) this.glide(to + 1);
        else this.jump(to);
      }
    };
    let arrived = false;
    this.request = requestAnimationFrame(tick);
  }
}
