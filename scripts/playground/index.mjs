// npm run playground, on the port in PORT or else the first free one from 8000.
import { servePlayground } from "./serve.mjs";

const { url } = await servePlayground(process.env.PORT ? Number(process.env.PORT) : undefined);
console.log(`The playground is at ${url}`);
