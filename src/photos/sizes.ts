export interface Size {
  width: number;
  height: number;
}

export interface Box extends Size {
  left: number;
  top: number;
}

const THUMBNAIL_WIDTHS = [320, 640];

export const longestEdge = ({ width, height }: Size) => Math.max(width, height);

export const scaled = ({ width, height }: Size, by: number): Size => ({
  width: Math.max(1, Math.round(width * by)),
  height: Math.max(1, Math.round(height * by)),
});

/** Scales down, never up. */
export const fitted = (size: Size, maxEdge: number | null) =>
  scaled(size, Math.min(1, (maxEdge ?? Infinity) / longestEdge(size)));

const WEBP_MAX_EDGE = 16_383;

/** Smallest first, and none wider than the photo. */
export function thumbnailSizes(photo: Size): Size[] {
  const sizes = THUMBNAIL_WIDTHS.map((width) =>
    fitted(scaled(photo, Math.min(1, width / photo.width)), WEBP_MAX_EDGE),
  );
  return sizes.filter((size, at) => size.width !== sizes[at - 1]?.width);
}
