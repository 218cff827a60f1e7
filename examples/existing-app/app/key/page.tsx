import { KeyPage } from "ecp-factor/react";
import "ecp-factor/styles.css";

export default function Page(): React.ReactNode {
  return <KeyPage />;
}
