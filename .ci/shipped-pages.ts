// The start page and the dashboard are the owner's to replace, so no test of `npm test` reads them.
import { expect, test } from "../e2e/fixtures";
import { card, checkAccessibility } from "../e2e/steps";

for (const [colorScheme, width] of [
  ["light", 1280],
  ["dark", 360],
] as const) {
  test.describe(`${colorScheme}, ${width} px wide`, () => {
    test.use({ colorScheme, viewport: { width, height: 800 } });

    test("the start page leads to registration", async ({ page }) => {
      await page.goto("/");
      await checkAccessibility(page);
      await page.getByRole("link", { name: "Create an account" }).click();
      await expect(page).toHaveURL("/register");
    });

    test("the dashboard shows the certificate", async ({ page, signedIn }) => {
      await page.goto("/dashboard");
      await expect(card(page, "Your certificate")).toContainText(signedIn.key.fingerprint);
      await checkAccessibility(page);
    });
  });
}
