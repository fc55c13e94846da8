const { configs } = require("@eslint/js");

const markupSinks = ["innerHTML", "outerHTML", "insertAdjacentHTML", "setHTMLUnsafe", "srcdoc", "write"];

module.exports = [
  configs.recommended,
  {
    rules: {
      // The type check finds unknown names, and knows the browser's.
      "no-undef": "off",
      eqeqeq: ["error", "always", { null: "ignore" }],
      "max-len": ["error", 120],
      "no-eval": "error",
      "no-new-func": "error",
      "no-var": "error",
      "prefer-const": "error",
      "no-restricted-properties": [
        "error",
        ...markupSinks.map(property => ({ property, message: "Build nodes with el(), so that text stays text." })),
      ],
    },
  },
];
