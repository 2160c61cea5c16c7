import os from "node:os";
import { fileURLToPath } from "node:url";
import { defineConfig } from "vitest/config";

const here = (path) => fileURLToPath(new URL(path, import.meta.url));

export default defineConfig({
  resolve: {
    alias: [
      { find: /^@odfsmith\/(\w+)$/, replacement: here("packages/$1/src/index.ts") },
      { find: /^@odfsmith\/(\w+)\/(\w+)$/, replacement: here("packages/$1/src/$2.ts") },
      { find: /^odfsmith$/, replacement: here("src/index.ts") },
      { find: /^odfsmith\/(\w+)$/, replacement: here("src/$1.ts") },
      { find: /^#test\/(.+)$/, replacement: here("test/support/$1.ts") },
    ],
  },
  test: {
    maxWorkers: Math.max(os.availableParallelism() - 1, 2),
    setupFiles: ["test/support/validate-saves.ts"],
    // For `npm test -- --coverage`. scripts/report-coverage.js prints the summary by package.
    coverage: {
      include: ["packages/*/src/**/*.ts"],
      exclude: ["**/generated/**", "**/*.test-d.ts"],
      reporter: ["json-summary", "html"],
      reportsDirectory: "out/coverage",
    },
    projects: [
      {
        extends: true,
        test: { name: "unit", include: ["packages/*/src/**/*.test.ts", "test/*.test.ts"], testTimeout: 60_000 },
      },
      {
        // Needs outside data, programs such as LibreOffice, or the npm registry.
        extends: true,
        test: { name: "external", include: ["test/external/*.test.ts"], testTimeout: 600_000, hookTimeout: 600_000 },
      },
    ],
  },
});
