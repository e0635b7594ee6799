/** The test asks for something that the device API, or this runner, has no words for. */
export class Inexpressible extends Error {}
