import sharp from "sharp";

export const GPS = {
  GPSLatitudeRef: "S",
  GPSLatitude: "27/1 30/1 0/1",
  GPSLongitudeRef: "E",
  GPSLongitude: "153/1 15/1 0/1",
};

/** Grainy, so that it weighs what a photo does, and with a red band down its left side. */
export function photo(width = 1800, height = 900) {
  const pixels = Buffer.alloc(width * height * 3);
  let seed = 1;
  for (let index = 0; index < pixels.length; index++) {
    seed = (seed * 48_271) % 2_147_483_647;
    const isBand = (index / 3) % width < width / 10;
    pixels[index] = isBand ? Number(index % 3 === 0) * 255 : 100 + (seed % 60);
  }
  return sharp(pixels, { raw: { width, height, channels: 3 } });
}
