import { createCipheriv, createHash } from "node:crypto";

/** Random draws from a cipher's stream, which is the same for a seed on any machine. */
export class Chance {
  bytes = Buffer.alloc(0);
  at = 0;

  constructor(seed) {
    this.cipher = createCipheriv("aes-256-ctr", createHash("sha256").update(String(seed)).digest(), Buffer.alloc(16));
  }

  uniform() {
    if (this.at === this.bytes.length) {
      this.bytes = this.cipher.update(Buffer.alloc(65_536));
      this.at = 0;
    }
    this.at += 4;
    return (this.bytes.readUInt32LE(this.at - 4) + 0.5) / 2 ** 32;
  }

  normal() {
    return Math.sqrt(-2 * Math.log(this.uniform())) * Math.cos(2 * Math.PI * this.uniform());
  }

  poisson(expected) {
    let count = 0;
    const wait = () => -Math.log(this.uniform());
    for (let time = wait(); time < expected; time += wait()) count++;
    return count;
  }

  pick(table) {
    const keys = Object.keys(table);
    return keys[Math.floor(this.uniform() * keys.length)];
  }
}
