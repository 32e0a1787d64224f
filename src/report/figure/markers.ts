/** Vega's own markers fill one box, so its diamond looks half as big as its square. These do not. */
export const MARKER_SHAPES = {
  square: "M-0.86,-0.86H0.86V0.86H-0.86Z",
  circle: "circle",
  "triangle-up": "M0,-1.45L1.26,0.73H-1.26Z",
  diamond: "M0,-1.3L1.15,0L0,1.3L-1.15,0Z",
  cross: "M-0.3,-1.3H0.3V-0.3H1.3V0.3H0.3V1.3H-0.3V0.3H-1.3V-0.3H-0.3Z",
  "triangle-down": "M0,1.45L1.26,-0.73H-1.26Z",
  "triangle-right": "M1.45,0L-0.73,1.26V-1.26Z",
  "triangle-left": "M-1.45,0L0.73,1.26V-1.26Z",
} as const;

export type Marker = keyof typeof MARKER_SHAPES;

export const MARKERS = /* @__PURE__ */ Object.keys(MARKER_SHAPES) as Marker[];
