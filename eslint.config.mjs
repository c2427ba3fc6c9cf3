import js from "@eslint/js";
import globals from "globals";

export default [
  { ignores: ["target", "src/report/picture/vendor/d3.js"] },
  js.configs.recommended,
  { files: ["src/**"], languageOptions: { globals: { ...globals.browser, d3: "readonly" } } },
  { files: ["tests/**"], languageOptions: { globals: { ...globals.node, ...globals.browser } } },
];
