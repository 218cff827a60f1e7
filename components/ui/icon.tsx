export const ICON_PATHS = {
  key: "M12 12a4 4 0 1 1-8 0 4 4 0 0 1 8 0Zm0 0h8.5v3.5M17 12v2.5",
  file: "M14 3H6v18h12V7l-4-4Zm0 0v4h4",
  download: "M12 4v11m-4-4 4 4 4-4M5 20h14",
  check: "M21 12a9 9 0 1 1-18 0 9 9 0 0 1 18 0Zm-13 0 3 3 5-6",
  warning: "M21 12a9 9 0 1 1-18 0 9 9 0 0 1 18 0Zm-9-4.5V13m0 3.5h.01",
  spinner: "M21 12a9 9 0 1 1-9-9",
};

interface Props {
  name: keyof typeof ICON_PATHS;
  className?: string;
}

export function Icon({ name, className = "size-5" }: Props): React.ReactNode {
  return (
    <svg
      aria-hidden
      viewBox="0 0 24 24"
      strokeLinecap="round"
      strokeLinejoin="round"
      className={`shrink-0 fill-none stroke-current stroke-2 ${className}`}
    >
      <path d={ICON_PATHS[name]} />
    </svg>
  );
}
