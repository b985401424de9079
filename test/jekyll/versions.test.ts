import { expect, test } from "vitest";
import { IS_JEKYLL_3, jekyll } from "../support/browser.js";
import { site } from "../support/site.js";

test("the views are built with the Jekyll and the Liquid that the docs name", () => {
  const made = site({
    "_plugins/versions.rb": 'puts "Jekyll #{Jekyll::VERSION}, Liquid #{Liquid::VERSION}"',
  });
  expect(jekyll(made.dir, ["build"]).output).toMatch(
    IS_JEKYLL_3 ? "Jekyll 3.8.5, Liquid 4.0.3" : /Jekyll 4\.[\d.]+, Liquid 5\./,
  );
});
