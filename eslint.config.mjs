import js from "@eslint/js";
import globals from "globals";

export default [
  { ignores: ["target", ".venv", "src/report/picture/vendor/d3.js"] },
  js.configs.recommended,
  { files: ["src/**"], languageOptions: { globals: { ...globals.browser, d3: "readonly", drawBasin: "readonly" } } },
  { files: ["src/report/picture/basin.js"], languageOptions: { globals: { drawBasin: "off" } } },
  { files: ["tests/**"], languageOptions: { globals: { ...globals.node, ...globals.browser } } },
];
