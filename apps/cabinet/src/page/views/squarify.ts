export interface Box {
  left: number;
  top: number;
  width: number;
  height: number;
}

function sum(values: number[]): number {
  return values.reduce((total, value) => total + value, 0);
}

/** How far from square the worst tile is, if these areas share a strip along `side`. */
function worstRatio(areas: number[], side: number): number {
  const squareArea = (sum(areas) / side) ** 2;
  return Math.max(...areas.map((area) => Math.max(area / squareArea, squareArea / area)));
}

/**
 * Divides a box in proportion to positive weights, which come largest first. Each strip takes tiles
 * for as long as that makes them squarer: the method of Bruls, Huizing and van Wijk.
 */
export function squarify(weights: number[], width: number, height: number): Box[] {
  const scale = (width * height) / sum(weights);
  const areas = weights.map((weight) => weight * scale);
  const rest: Box = { left: 0, top: 0, width, height };
  const boxes: Box[] = [];
  while (areas.length > 0) {
    const isColumn = rest.width >= rest.height;
    const side = Math.min(rest.width, rest.height);
    const strip = areas.splice(0, 1);
    while (areas.length > 0 && worstRatio([...strip, areas[0]], side) <= worstRatio(strip, side)) {
      strip.push(...areas.splice(0, 1));
    }
    const thickness = sum(strip) / side;
    let along = 0;
    for (const length of strip.map((area) => area / thickness)) {
      boxes.push(
        isColumn
          ? { left: rest.left, top: rest.top + along, width: thickness, height: length }
          : { left: rest.left + along, top: rest.top, width: length, height: thickness },
      );
      along += length;
    }
    rest[isColumn ? 'left' : 'top'] += thickness;
    rest[isColumn ? 'width' : 'height'] -= thickness;
  }
  return boxes;
}
