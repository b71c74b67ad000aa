// In the browser: unpacks the report's data, and shows it.

import { describeRange, showActivity } from "./activity.page.js";
import { byId } from "./common.page.js";
import { drawCauses } from "./table.page.js";

async function unpack(id) {
  const binary = atob(byId(id).textContent);
  const bytes = new Uint8Array(binary.length);
  for (let i = 0; i < binary.length; i++) bytes[i] = binary.charCodeAt(i);
  return new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"))).json();
}

const overview = await unpack("overview");
const entryAt = async (index) => (await unpack(`batch-${Math.floor(index / overview.batch)}`))[index % overview.batch];
const activity = showActivity({ entryAt, pageSize: 50, empty: "Nothing matches." });
activity.add(overview);
byId("range").textContent = describeRange(activity, overview.skipped);
drawCauses(overview.causes);
document.querySelector("main").hidden = false;
