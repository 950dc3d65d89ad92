import { once } from "node:events";
import { createServer, request } from "node:http";
import { connect, createServer as createHttp2Server } from "node:http2";
import { buffer } from "node:stream/consumers";
import { onTestFinished } from "vitest";

/** Serves a server or a handler on loopback until the test ends, and gives its URL. */
export async function listen(given) {
  const server = typeof given === "function" ? createServer(given) : given;
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => {
    server.closeAllConnections();
    server.close();
  });
  return `http://127.0.0.1:${server.address().port}`;
}

/** The same in HTTP/2, which gives a client's session. */
export async function listenHttp2(handler) {
  const server = createHttp2Server(handler);
  await once(server.listen(0, "127.0.0.1"), "listening");
  const client = connect(`http://127.0.0.1:${server.address().port}`);
  onTestFinished(() => {
    client.destroy();
    server.close();
  });
  return client;
}

/** The response as it comes, with no coding undone. */
export const open = async (url, options = {}) => (await once(request(url, options).end(), "response"))[0];

/** The whole response. Rejects if the connection breaks. */
export async function ask(url, options) {
  const response = await open(url, options);
  const bytes = await buffer(response);
  return { status: response.statusCode, headers: response.headers, bytes, text: bytes.toString() };
}
