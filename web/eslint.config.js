import js from "@eslint/js";
import hooks from "eslint-plugin-react-hooks";
import ts from "typescript-eslint";

export default ts.config({ ignores: ["src/api/schema.d.ts"] }, js.configs.recommended, ts.configs.strict, {
  files: ["src/**/*.{ts,tsx}"],
  extends: [ts.configs.recommendedTypeChecked, hooks.configs["recommended-latest"]],
  languageOptions: { parserOptions: { projectService: true } },
  rules: {
    // Names and reasons come from users, and must stay text. Leaflet's popups and tooltips take a string as markup.
    "no-restricted-syntax": [
      "error",
      {
        selector: ":matches(Identifier, JSXIdentifier)[name=/(inner|outer|Adjacent)HTML$|^bind(Popup|Tooltip)$/i]",
        message: "This parses markup: render text instead.",
      },
    ],
  },
});
