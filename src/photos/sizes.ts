export interface Size {
  width: number;
  height: number;
}

export interface Box extends Size {
  left: number;
  top: number;
}

/** Posters and book covers stand five or more to a row, so they need fewer pixels across than other photos. */
export const THUMBNAIL_WIDTHS = { poster: [240, 480], other: [320, 640] };

export const isPoster = ({ width, height }: Size) => width / height > 0.6 && width / height < 0.72;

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
export function thumbnailSizes(
  photo: Size,
  widths = THUMBNAIL_WIDTHS[isPoster(photo) ? "poster" : "other"],
): Size[] {
  const sizes = widths.map((width) => fitted(scaled(photo, Math.min(1, width / photo.width)), WEBP_MAX_EDGE));
  return sizes.filter((size, at) => size.width !== sizes[at - 1]?.width);
}
