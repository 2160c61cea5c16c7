import { main } from "@odfsmith/cli";
import manifest from "../package.json" with { type: "json" };

void main(manifest.version);
