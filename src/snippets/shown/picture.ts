import { LIMITS } from "../../base/model/limits.ts";
import type { Picture } from "../../base/model/shown.ts";

/** Paper may be as grey as the panel of a ggplot. */
const DARKEST_PAPER = 0xdc;
const PAPER_SHARE = 0.6;
const SAMPLE_SIDE = 160;

/** `undefined` if it is no picture. */
export async function describePicture(bytes: Buffer): Promise<Picture | undefined> {
  const { default: sharp } = await import("sharp");
  try {
    const image = sharp(bytes, { limitInputPixels: LIMITS.picturePixels });
    const { width, height, format } = await image.metadata();
    const pixels = await image
      .flatten({ background: "white" })
      .resize(SAMPLE_SIDE, SAMPLE_SIDE, { fit: "fill", kernel: "nearest" })
      .toColourspace("srgb")
      .raw()
      .toBuffer();
    let paper = 0;
    for (let at = 0; at < pixels.length; at += 3)
      if (Math.min(...pixels.subarray(at, at + 3)) >= DARKEST_PAPER) paper++;
    // sharp takes a point for a pixel, and a browser does not.
    const isInPoints = format === "svg" && /<svg[^>]*\swidth=["'][\d.]+pt/.test(bytes.toString());
    const scaled = (side: number): number => Math.round(isInPoints ? (side * 4) / 3 : side);
    const isDrawing = paper / SAMPLE_SIDE ** 2 >= PAPER_SHARE;
    return { width: scaled(width), height: scaled(height), isDrawing };
  } catch {
    return undefined;
  }
}
