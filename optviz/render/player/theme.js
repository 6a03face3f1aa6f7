// Light or dark: as the notebook around the player is, unless the user says otherwise.

export class Theme {
  /** @param {HTMLElement} root */
  constructor(root) {
    this.root = root;
    /** @type {Record<string, [string, string]>} */
    this.colors = {};
    this.inverted = false;
    this.apply = this.apply.bind(this);
    this.system = matchMedia("(prefers-color-scheme: dark)");
    this.system.addEventListener("change", this.apply);
    this.observer = new MutationObserver(this.apply);
    this.observer.observe(document.body, { attributeFilter: ["data-jp-theme-light", "class"] });
  }

  get hostIsDark() {
    const { dataset, classList } = document.body;
    if (dataset.jpThemeLight) return dataset.jpThemeLight === "false";
    if (classList.contains("vscode-light")) return false;
    return classList.contains("vscode-dark") || this.system.matches;
  }

  apply() {
    const dark = this.hostIsDark !== this.inverted;
    this.root.style.colorScheme = dark ? "dark" : "light";
    for (const [name, pair] of Object.entries(this.colors)) {
      this.root.style.setProperty(`--ov-${name}`, pair[Number(dark)]);
    }
  }

  toggle() {
    this.inverted = !this.inverted;
    this.apply();
  }

  dispose() {
    this.system.removeEventListener("change", this.apply);
    this.observer.disconnect();
  }
}
