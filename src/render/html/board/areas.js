// The areas whose cover the map shows. Each is the ground nearer to its centre than to any other.

function coveredShare(areas) {
  const demand = (some) => some.reduce((sum, area) => sum + area.demand, 0);
  return demand(areas.filter((area) => area.thinFor === undefined)) / (demand(areas) || 1);
}

// The part of a polygon that is nearer to `own` than to `other`.
function nearerPart(polygon, own, other) {
  const beyond = ([x, y]) => (x - own[0]) ** 2 + (y - own[1]) ** 2 - (x - other[0]) ** 2 - (y - other[1]) ** 2;
  return polygon.flatMap((from, place) => {
    const to = polygon[(place + 1) % polygon.length];
    const [a, b] = [beyond(from), beyond(to)];
    const kept = a <= 0 ? [from] : [];
    if (a <= 0 !== b <= 0) kept.push(from.map((value, axis) => value + ((to[axis] - value) * a) / (a - b)));
    return kept;
  });
}

const distance = (a, b) => Math.hypot(a[0] - b[0], a[1] - b[1]);

function outlineAreas({ areas, areaRadius }) {
  const CORNERS = 24;
  const radius = 0.62 * areaRadius;
  for (const area of areas) {
    const corner = (_, place) => [Math.cos, Math.sin].map((part, axis) => area.at[axis] + radius * part((2 * Math.PI * place) / CORNERS));
    const neighbours = areas.filter((other) => other !== area && distance(other.at, area.at) < 2 * radius);
    area.outline = neighbours.reduce((polygon, other) => nearerPart(polygon, area.at, other.at), Array.from({ length: CORNERS }, corner));
  }
}

function areaShapes(area, path, showsCover) {
  const d = `${path(area.outline)}z`;
  const land = svg("path", { d, class: "area", opacity: 0.25 + 0.75 * area.demand });
  if (area.thinFor === undefined || !showsCover) return land;
  const why = area.arrival === null ? "no unit is free for it" : `the nearest free unit needs ${minutes(area.arrival)} min`;
  return [land, svg("path", { d, class: "thin" }, tooltip(`Thin cover for ${area.thinFor}: ${why}`))];
}
