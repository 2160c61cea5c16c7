// npm run generate [-- --check]     ODF_SHARED names the folder that holds schemas/ (default ../shared)
import "./generate-dom.js";
import "./generate-grammars.js";
import "./generate-additions.js";
