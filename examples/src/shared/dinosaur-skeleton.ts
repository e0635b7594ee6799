/** Where each joint is at rest. The dinosaur stands on y = 0, and faces +z. */
export const places = {
  hips: [0, 0.76, 0],
  chest: [0, 1.0, 0.2],
  neck: [0, 1.3, 0.3],
  head: [0, 1.62, 0.36],
  tail1: [0, 0.72, -0.3],
  tail2: [0, 0.62, -0.65],
  tail3: [0, 0.6, -0.95],
  tail4: [0, 0.66, -1.22],
  armLeft: [0.24, 1.1, 0.3],
  armRight: [-0.24, 1.1, 0.3],
  thighLeft: [0.28, 0.76, 0],
  shinLeft: [0.3, 0.42, 0.15],
  footLeft: [0.3, 0.12, -0.04],
  thighRight: [-0.28, 0.76, 0],
  shinRight: [-0.3, 0.42, 0.15],
  footRight: [-0.3, 0.12, -0.04],
} as const;

export type JointName = keyof typeof places;

export const jointNames = Object.keys(places) as JointName[];
export const joint = (name: JointName): number => jointNames.indexOf(name);

/** Any other joint hangs from the one before it. */
const branches: Partial<Record<JointName, JointName>> = {
  tail1: 'hips',
  armLeft: 'chest',
  armRight: 'chest',
  thighLeft: 'hips',
  thighRight: 'hips',
};

export const parentOf = (name: JointName): JointName | undefined => branches[name] ?? jointNames[joint(name) - 1];
