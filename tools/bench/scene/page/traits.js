/** What an author knows of a scene, and so which of an engine's switches are safe in it. */
export function traitsOf({ objects, surfaces, churn, allInView = false }) {
  const opaque = surfaces.every(({ opacity }) => !opacity);
  return {
    allInView,
    opaque,
    /** The same draws, in the same order, make every frame. */
    fixedDraws: allInView && opaque && !churn,
    still: objects.every(({ turn, velocity }) => !turn && !velocity),
    /** Objects have shapes and surfaces in common, so merging their draws can pay. */
    repeats: surfaces.length < objects.length,
  };
}
