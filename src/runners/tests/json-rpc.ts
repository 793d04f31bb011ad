import type { Duplex } from 'node:stream';

interface Message {
  readonly id?: number;
  readonly method?: string;
  readonly params?: unknown;
  readonly error?: { readonly message: string };
}

/** The client's end of JSON-RPC with Content-Length headers, as Microsoft.Testing.Platform speaks it. */
export class RpcClient {
  #unread = Buffer.alloc(0);
  #lastId = 0;
  #pending?: { resolve(): void; reject(reason: Error): void };

  constructor(
    private readonly stream: Duplex,
    private readonly onNotification: (method: string, params: unknown) => void,
  ) {
    stream.on('data', (chunk: Buffer) => this.#receive(chunk));
    // A close follows every error.
    stream.on('error', () => undefined);
    stream.on('close', () => this.#pending?.reject(new Error()));
  }

  /** One at a time. Where the connection closes first, the error has no text: the program's end says more. */
  request(method: string, params: object): Promise<void> {
    return new Promise((resolve, reject) => {
      this.#pending = { resolve, reject };
      if (this.stream.destroyed) this.stream.emit('close');
      else this.#send({ id: ++this.#lastId, method, params });
    });
  }

  notify(method: string): void {
    this.#send({ method, params: {} });
  }

  /** Only ASCII is sent, since the length is in bytes and some versions of the platform count characters. */
  #send(message: Message): void {
    const escape = (character: string): string => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
    const body = JSON.stringify({ jsonrpc: '2.0', ...message }).replace(/[^ -~]/g, escape);
    this.stream.write(`Content-Length: ${body.length}\r\n\r\n${body}`);
  }

  #receive(chunk: Buffer): void {
    this.#unread = Buffer.concat([this.#unread, chunk]);
    try {
      for (let body; (body = this.#nextBody()) !== undefined;) this.#dispatch(JSON.parse(body) as Message);
    } catch {
      this.stream.destroy();
    }
  }

  #nextBody(): string | undefined {
    const unread = this.#unread;
    const header = /^\s*((?:.+\r?\n)+)\r?\n/.exec(unread.toString('latin1', 0, 512));
    if (!header) return undefined;
    const end = header[0].length + Number(/Content-Length:\s*(\d+)/i.exec(header[0])?.[1] ?? 0);
    if (unread.length < end) return undefined;
    this.#unread = unread.subarray(end);
    return unread.toString('utf8', header[0].length, end);
  }

  #dispatch({ id, method, params, error }: Message): void {
    if (method) this.onNotification(method, params);
    else if (id === this.#lastId && error) this.#pending?.reject(new Error(error.message));
    else if (id === this.#lastId) this.#pending?.resolve();
  }
}
