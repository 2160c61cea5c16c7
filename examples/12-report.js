// Makes a report from Markdown, with a table of contents and a footer.
import fs from "node:fs/promises";
import { createText } from "odfsmith";

const markdown = await fs.readFile(new URL("data/report.md", import.meta.url), "utf8");

const report = createText();
report.setStyle("Heading 1", { color: "#1f4e79" });
await report.body.addMarkdown(markdown);
report.body.addContents({ title: "Contents", before: report.body.paragraphs[0] });
report.footer().addParagraph(["Page ", { field: "page" }], { align: "center" });

await fs.mkdir("out", { recursive: true });
await report.save("out/12-report.odt");
await fs.writeFile("out/12-report.html", report.toHtml());
